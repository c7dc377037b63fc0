package org.gdsdose.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.gdsdose.Built;
import org.gdsdose.Chromium;
import org.gdsdose.Export;
import org.gdsdose.Http;
import org.gdsdose.Programs;
import org.gdsdose.dicom.toolkit.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusPageIT {
    private static final String MARKUP = "<img src=x>&lt;";

    @Test
    void chromiumShowsJobsWarningsAndReasonsAsText(@TempDir Path folder) throws IOException {
        Export good = Export.simple("good");
        good.plan().text(Tag.RTPlanLabel, MARKUP);
        good.beam().text(Tag.TreatmentMachineName, "generic");
        Export bad = Export.simple("bad");
        bad.beam().text(Tag.BeamName, "<script>document.title='run'</script>").text(Tag.TreatmentMachineName, "TR9");
        good.saveIn(folder.resolve("inbox/good"));
        bad.saveIn(folder.resolve("inbox/bad"));
        try (Service service = Service.start(Http.settings(
                folder, "'http':{'port':0},'archives':{'tps':{'folder':'inbox','out':'doses','quietSeconds':1}}"))) {
            new Http(service.url()).endedJobs(2);
            Programs.Run run = Chromium.run(
                    folder,
                    "--window-size=1200,600",
                    "--screenshot=" + Built.file("-status.png"),
                    "--dump-dom",
                    service.url());
            // The browser writes its DOM back, so text is escaped there and elements are not.
            assertThat(run.out())
                    .as(run.err())
                    .contains(
                            "<title>GDS Dose jobs</title>",
                            ">done</span>",
                            "/report\">Report</a>",
                            ">refused</span>",
                            "Gy (RBE)",
                            "has typical figures")
                    .contains(
                            "&lt;img src=x&gt;&amp;lt;</a>",
                            "&lt;script&gt;document.title",
                            "no model of machine \"TR9\"")
                    .doesNotContain("<img", "<script");
        }
    }
}
