package org.gdsdose.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVRecord;
import org.gdsdose.Built;
import org.gdsdose.Cli;
import org.gdsdose.Cohorts;
import org.gdsdose.Http;
import org.gdsdose.MemoryArchive;
import org.gdsdose.Orthanc;
import org.gdsdose.Programs;
import org.gdsdose.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged {@code gds batch} on a whole cohort, and on a real archive. */
class CohortIT {
    private static final int PATIENTS = 200;
    private static final int HEAP_MB = 32;

    @TempDir
    Path folder;

    @Test
    void aKilledRunResumesInAHeapSmallerThanTheCohort() throws Exception {
        Path patients = Cohorts.save(PATIENTS, folder.resolve("patients"));
        Map<String, String> reasons = Cohorts.spoil(patients, 7, 100, 200);
        Path out = folder.resolve("out");
        Object[] command = {
            "env",
            "JAVA_OPTS=-Xmx" + HEAP_MB + "m",
            Built.unpackIn(folder).resolve("bin/gds"),
            "batch",
            patients,
            "--out",
            out,
            "--grid",
            5,
            "--json"
        };
        try (Server first = new Server(folder.resolve("first.log"), command)) {
            first.start();
            Http.until(() -> Cohorts.namesIn(out.resolve("doses")), doses -> doses.size() > 20);
            assertThat(Cli.run("batch", patients, "--out", out).err()).contains("Another batch is writing");
            first.kill();
        }
        assertThat(out.resolve("table.csv")).doesNotExist();
        long kept = Cohorts.namesIn(out.resolve("resume")).stream()
                .filter(name -> name.endsWith(".json"))
                .count();
        assertThat((PATIENTS - kept) * Cohorts.CT_BYTES)
                .as("the CTs still to come, which must not fit the heap")
                .isGreaterThan(HEAP_MB << 20);

        Programs.Run second = Programs.run(folder, Map.of(), command);

        assertThat(second.status()).as(second.err()).isEqualTo(3);
        JsonNode counts = new ObjectMapper().readTree(second.out());
        assertThat(counts.get("done").asInt()).isEqualTo(197);
        assertThat(counts.get("resumed").asLong()).isEqualTo(kept).isGreaterThanOrEqualTo(19);
        List<CSVRecord> table = Cohorts.table(out);
        assertThat(table).hasSize(2 * 197 + 3);
        assertThat(table)
                .filteredOn(row -> !row.get("status").equals("done"))
                .hasSize(3)
                .allSatisfy(row -> assertThat(row.get("reason")).contains(reasons.get(row.get("source"))));
        List<CSVRecord> targets =
                table.stream().filter(row -> row.get("type").equals("PTV")).toList();
        double first = Double.parseDouble(targets.get(0).get("mean"));
        assertThat(first).isPositive();
        for (CSVRecord row : targets) {
            assertThat(Double.parseDouble(row.get("mean")))
                    .isCloseTo(first * Integer.parseInt(row.get("source").substring(1)), withinPercentage(0.01));
        }
        assertThat(Cohorts.namesIn(out.resolve("doses")))
                .hasSize(197)
                .containsExactlyInAnyOrderElementsOf(targets.stream()
                        .map(row -> "RD." + row.get("doseUid") + ".dcm")
                        .toList());
        assertThat(Cohorts.namesIn(out)).containsExactly("doses", "resume", "table.csv");
    }

    @Test
    void aQueryChoosesStudiesInOrthanc() throws Exception {
        try (Orthanc orthanc = new Orthanc(folder, "")) {
            for (int number : new int[] {1, 2, 11, 21}) {
                Cohorts.patient(number).files.values().forEach(file -> orthanc.upload(MemoryArchive.bytesOf(file)));
            }
            Object[] command = {
                "batch",
                "--archive",
                orthanc.web(),
                "--query",
                "PatientID=GDS-P00*",
                "--query",
                "PatientID=GDS-P021",
                "--store",
                "--out",
                folder.resolve("out"),
                "--grid",
                5,
                "--json"
            };
            assertThat(Cli.json(Cli.run(command)).get("resumed").asInt()).isZero();
            assertThat(Cli.json(Cli.run(command)).get("resumed").asInt()).isEqualTo(3);
            assertThat(Cohorts.table(folder.resolve("out")))
                    .extracting(row -> row.get("patientId"))
                    .containsOnly("GDS-P001", "GDS-P002", "GDS-P021");
            assertThat(orthanc.all("RTDOSE")).hasSize(3);
        }
    }
}
