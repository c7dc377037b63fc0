package org.gdsdose.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.gdsdose.job.BeamFacts;
import org.gdsdose.job.DoseJob;
import org.gdsdose.plan.Plan;

/** A job in a few lines, for people. */
record Summary(PrintWriter out) {
    void row(String label, String text) {
        out.printf(Locale.ROOT, "%-12s %s%n", label, text);
    }

    /** The label stands on the first line alone. */
    void rows(String label, List<String> lines) {
        for (int n = 0; n < lines.size(); n++) {
            row(n == 0 ? label : "", lines.get(n));
        }
    }

    void beams(Plan plan) {
        rows("Beams", BeamFacts.of(plan).stream().map(BeamFacts::line).toList());
    }

    void model(DoseJob job) {
        job.assumptions().forEach(this::row);
    }

    static void warn(PrintWriter err, List<String> warnings) {
        warnings.forEach(warning -> err.println("warning: " + warning));
    }
}
