package org.gdsdose.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gdsdose.analysis.Dose;
import org.gdsdose.analysis.Dvh;
import org.gdsdose.analysis.DvhColumn;
import org.gdsdose.analysis.Metric;
import org.gdsdose.analysis.Solid;
import org.gdsdose.diagnostics.Csv;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.dicom.RtDoseReader;
import org.gdsdose.engine.Workers;
import org.gdsdose.job.DoseFiles;
import org.gdsdose.patient.Structure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "dvh",
        description = "Dose-volume figures and cumulative DVHs of any RT Dose. It needs no CT.",
        footer = {
            "  gds dvh RD.dcm RS.dcm",
            "  gds dvh out/ export.zip --roi PTV --metrics D95,D2cc,V95%% --prescription 60",
            "  gds dvh RD.dcm RS.dcm --curves --csv > curves.csv"
        })
final class DvhCommand implements Runnable {
    private static final int USUAL_STEPS = 1000;
    private static final int MOST_STEPS = 100_000;

    @Spec
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "DOSE", description = "An RT Dose, or a folder or zip archive with one.")
    private Path doseInput = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "STRUCTURES",
            description = "An RT Structure Set, or a folder or zip archive with one. Default: DOSE.")
    private @Nullable Path structureInput;

    @Mixin
    private StructureArguments structures;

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

    @Override
    public void run() {
        Gds.require(command, !(json && csv), "Give --json or --csv, not both.");
        Gds.require(command, step == null || curves, "--step goes with --curves.");
        Gds.require(command, step == null || (step > 0 && Double.isFinite(step)), "--step must be above 0.");
        List<Metric> metrics = figures.metrics();
        Warnings warnings = new Warnings();
        DoseFiles files = new DoseFiles(Workers.of(Runtime.getRuntime().availableProcessors()), warnings);
        RtDoseReader file = files.dose(doseInput);
        Dose dose = file.read();
        if (!dose.isInGy()) {
            warnings.add(file.item().place() + " holds " + dose.describe() + ", so no figure is in Gy.");
        }
        List<Structure> set =
                files.structuresOf(file, files.catalogue(List.of(structureInput == null ? doseInput : structureInput)));
        List<Solid> solids = structures.solids(set, dose.volume().grid(), warnings);
        Refusal.unless(!solids.isEmpty(), "No structure has a volume: the structure set has no closed contour.");
        List<Dvh> dvhs = Dvh.of(solids, dose.volume(), files.workers(), warnings);
        List<DvhColumn> columns = DvhColumn.of(dose, metrics);
        Curves shown = curves ? curvesOf(dvhs) : null;
        Summary.warn(command.commandLine().getErr(), warnings.list());
        PrintWriter out = command.commandLine().getOut();
        if (json) {
            ObjectNode root = JsonNodeFactory.instance.objectNode();
            root.set("dose", Json.of(file, dose));
            dvhs.forEach(dvh -> fill(root.withArray("rois").addObject(), dvh, columns, shown));
            warnings.list().forEach(root.putArray("warnings")::add);
            out.println(Json.text(root));
        } else if (shown != null) {
            printCurves(out, dose, dvhs, shown);
        } else {
            printFigures(out, dvhs, columns);
        }
    }

    /** The doses at which curves are given: from 0 to beyond every maximum. */
    private record Curves(double step, int points) {}

    private Curves curvesOf(List<Dvh> dvhs) {
        double max = dvhs.stream().mapToDouble(Dvh::max).max().orElseThrow();
        double width = step == null ? Dvh.roundStep(max, USUAL_STEPS) : step;
        Gds.require(
                command,
                max / width <= MOST_STEPS,
                "--step gives over " + MOST_STEPS + " points. Choose a larger one.");
        return new Curves(width, (int) (max / width * (1 + 1e-5)) + 2);
    }

    private static void fill(ObjectNode roi, Dvh dvh, List<DvhColumn> columns, @Nullable Curves curves) {
        Structure structure = dvh.structure();
        roi.put("number", structure.number()).put("name", structure.name()).put("type", structure.type());
        columns.forEach(column -> roi.put(column.key(), Json.rounded(column.of(dvh))));
        if (curves != null) {
            ArrayNode percent = roi.putObject("curve")
                    .put("step", Json.rounded(curves.step))
                    .putArray("volumePercent");
            Arrays.stream(dvh.curve(curves.step, curves.points)).forEach(value -> percent.add(Json.rounded(value)));
        }
    }

    private void printFigures(PrintWriter out, List<Dvh> dvhs, List<DvhColumn> columns) {
        if (csv) {
            out.println(Csv.row(row("name", columns.stream().map(DvhColumn::key))));
            for (Dvh dvh : dvhs) {
                List<@Nullable Object> cells = new ArrayList<>();
                cells.add(dvh.structure().name());
                columns.forEach(column -> cells.add(column.of(dvh)));
                out.println(Csv.row(cells));
            }
            return;
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(row("Structure", columns.stream().map(DvhColumn::title)));
        rows.add(row("", columns.stream().map(DvhColumn::unit)));
        dvhs.forEach(dvh ->
                rows.add(row(dvh.structure().name(), columns.stream().map(column -> column.shown(dvh)))));
        Table.print(out, rows);
    }

    private void printCurves(PrintWriter out, Dose dose, List<Dvh> dvhs, Curves curves) {
        List<List<String>> rows = new ArrayList<>();
        Stream<String> names = dvhs.stream().map(dvh -> dvh.structure().name());
        if (csv) {
            out.println(Csv.row(row(dose.isInGy() ? "doseGy" : "dose", names)));
        } else {
            rows.add(row("Dose", names));
            rows.add(row(dose.unit(), dvhs.stream().map(dvh -> "%")));
        }
        for (int n = 0; n < curves.points; n++) {
            double level = n * curves.step;
            rows.add(row(
                    Decimals.show(level), dvhs.stream().map(dvh -> Decimals.fixed(dvh.percentAt(level), csv ? 4 : 2))));
        }
        if (csv) {
            rows.forEach(row -> out.println(String.join(",", row)));
        } else {
            Table.print(out, rows);
        }
    }

    private static List<String> row(String first, Stream<String> others) {
        return Stream.concat(Stream.of(first), others).toList();
    }
}
