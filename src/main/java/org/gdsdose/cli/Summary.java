package org.gdsdose.cli;

import java.io.PrintWriter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.dicom.DoseOrigin;
import org.gdsdose.geometry.Pose;
import org.gdsdose.job.DoseJob;
import org.gdsdose.plan.Beam;
import org.gdsdose.plan.BroadBeam;
import org.gdsdose.plan.FractionGroup;
import org.gdsdose.plan.Layer;
import org.gdsdose.plan.MetersetUnit;
import org.gdsdose.plan.Plan;
import org.gdsdose.plan.Port;
import org.gdsdose.plan.Spots;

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
        rows(
                "Beams",
                plan.groups().stream()
                        .flatMap(group -> group.beams().stream().map(beam -> describe(beam, group)))
                        .toList());
    }

    void model(DoseJob job) {
        DoseOrigin origin = job.origin();
        row("Computed on", job.setting().description());
        row("Machine", origin.machine());
        row("Calibration", origin.calibration());
        row(
                "Dose",
                origin.method().describe() + "; all fractions; RBE "
                        + origin.rbe().description() + (origin.relative() ? ", RELATIVE" : ""));
    }

    static void warn(PrintWriter err, List<String> warnings) {
        warnings.forEach(warning -> err.println("warning: " + warning));
    }

    private static String describe(Beam beam, FractionGroup group) {
        List<Layer> layers = beam.layers();
        DoubleSummaryStatistics energy =
                layers.stream().mapToDouble(Layer::nominalMev).summaryStatistics();
        List<Pose> poses = layers.stream().map(Layer::pose).distinct().toList();
        String direction = poses.size() > 1
                ? poses.size() + " directions"
                : "gantry " + Decimals.show(poses.get(0).gantry()) + ", couch "
                        + Decimals.show(poses.get(0).couch());
        String meterset = beam.unit() == MetersetUnit.MU
                ? Decimals.show(beam.meterset()) + " MU"
                : String.format(Locale.ROOT, "%.3g particles", beam.meterset());
        if (beam.meterset() == 0) {
            meterset = Decimals.show(layers.stream()
                            .mapToDouble(
                                    l -> l.irradiation() instanceof BroadBeam b && b.doseGy() != null ? b.doseGy() : 0)
                            .sum())
                    + " Gy";
        }
        int spots = layers.stream()
                .mapToInt(layer -> layer.irradiation() instanceof Spots own ? own.count() : 0)
                .sum();
        Port port = layers.get(0).port();
        String devices = (port.collimators().isEmpty()
                        ? ""
                        : ", " + count(port.collimators().size(), "collimator"))
                + (port.compensators().isEmpty()
                        ? ""
                        : ", " + count(port.compensators().size(), "compensator"));
        String shifters = layers.stream()
                .flatMap(layer -> layer.shifters().stream())
                .map(shifter -> ", shifter " + shifter.id())
                .distinct()
                .collect(Collectors.joining());
        return beam.label() + ": " + direction + ", "
                + (beam.isPassive() ? "passive" : count(spots, "spot") + " in " + count(layers.size(), "layer")) + ", "
                + beam.particle().label() + " " + Decimals.fixed(energy.getMin(), 1)
                + (energy.getMax() > energy.getMin() ? " to " + Decimals.fixed(energy.getMax(), 1) : "")
                + " " + beam.particle().energyUnit() + shifters + devices + ", " + group.fractions() + " x " + meterset;
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
