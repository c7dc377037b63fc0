package org.gdsdose.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gdsdose.analysis.Dose;
import org.gdsdose.analysis.Dvh;
import org.gdsdose.analysis.Metric;
import org.gdsdose.diagnostics.Csv;
import org.gdsdose.diagnostics.Decimals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Which figures and curves are wanted of DVHs, and in which form. */
final class DvhArguments {
    private static final int USUAL_STEPS = 1000;
    private static final int MOST_STEPS = 100_000;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Mixin
    private MetricArguments figures;

    @Option(names = "--curves", description = "The cumulative curves: in place of the figures or, in JSON, as well.")
    private boolean curves;

    @Option(
            names = "--step",
            paramLabel = "GY",
            description = "The curves' step. Default: a round one, up to 1000 steps.")
    private @Nullable Double step;

    @Option(names = "--json", description = "The result as JSON, for scripts.")
    private boolean json;

    @Option(names = "--csv", description = "The result as CSV, for spreadsheets.")
    private boolean csv;

    /** The per cent of a volume that has a dose or more. */
    record Curve(String name, DoubleUnaryOperator percentAt) {}

    /** The doses at which curves are given: from 0 to beyond every maximum. */
    record Curves(double step, int points, boolean csv) {
        ObjectNode jsonIn(ObjectNode roi) {
            return roi.putObject("curve").put("step", Json.rounded(step));
        }

        void put(ObjectNode curve, String key, DoubleUnaryOperator percentAt) {
            ArrayNode percent = curve.putArray(key);
            IntStream.range(0, points).forEach(n -> percent.add(Json.rounded(percentAt.applyAsDouble(n * step))));
        }

        void print(PrintWriter out, Dose dose, List<Curve> curves) {
            List<List<String>> rows = new ArrayList<>();
            Stream<String> names = curves.stream().map(Curve::name);
            if (csv) {
                out.println(Csv.row(Table.row(dose.isInGy() ? "doseGy" : "dose", names)));
            } else {
                rows.add(Table.row("Dose", names));
                rows.add(Table.row(dose.unit(), curves.stream().map(curve -> "%")));
            }
            for (int n = 0; n < points; n++) {
                double level = n * step;
                rows.add(Table.row(
                        Decimals.show(level),
                        curves.stream()
                                .map(curve -> Decimals.fixed(curve.percentAt.applyAsDouble(level), csv ? 4 : 2))));
            }
            if (csv) {
                rows.forEach(row -> out.println(String.join(",", row)));
            } else {
                Table.print(out, rows);
            }
        }
    }

    boolean json() {
        return json;
    }

    boolean csv() {
        return csv;
    }

    /** Finds mistakes of usage too. */
    List<Metric> metrics() {
        Gds.require(command, !(json && csv), "Give --json or --csv, not both.");
        Gds.require(command, step == null || curves, "--step goes with --curves.");
        Gds.require(command, step == null || (step > 0 && Double.isFinite(step)), "--step must be above 0.");
        return figures.metrics();
    }

    /** Null unless they are wanted. */
    @Nullable
    Curves curves(double max) {
        if (!curves) {
            return null;
        }
        double width = step == null ? Dvh.roundStep(max, USUAL_STEPS) : step;
        Gds.require(
                command,
                max / width <= MOST_STEPS,
                "--step gives over " + MOST_STEPS + " points. Choose a larger one.");
        return new Curves(width, (int) (max / width * (1 + 1e-5)) + 2, csv);
    }
}
