package org.gdsdose.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gdsdose.analysis.Dose;
import org.gdsdose.analysis.DvhColumn;
import org.gdsdose.analysis.Metric;
import org.gdsdose.diagnostics.Csv;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.engine.Scenario;
import org.gdsdose.patient.Structure;
import org.gdsdose.robust.Band;
import org.gdsdose.robust.Histogram;
import org.gdsdose.robust.Robustness;
import org.jspecify.annotations.Nullable;

/** The worst-case figures and the bands of {@code robust}, as a table, CSV and JSON. */
final class RobustFigures {
    private static final List<String> KEYS =
            List.of("nominal", "lowest", "highest", "voxelMin", "voxelMax", "lowestIn", "highestIn");

    private final Robustness result;
    private final Dose dose;
    private final List<Figure> figures = new ArrayList<>();

    /** Named as {@code dvh} names it. */
    private record Figure(DvhColumn column, Function<Histogram, OptionalDouble> value) {}

    /** {@code dose} gives the unit and the decimals. */
    RobustFigures(Robustness result, Dose dose, List<Metric> metrics) {
        this.result = result;
        this.dose = dose;
        for (DvhColumn column : DvhColumn.of(dose, metrics)) {
            if (column.title().equals("Mean")) {
                figures.add(new Figure(column, dvh -> OptionalDouble.of(dvh.mean())));
            }
            metrics.stream()
                    .filter(metric -> metric.name().equals(column.key()))
                    .forEach(metric -> figures.add(new Figure(column, dvh -> dvh.of(metric))));
        }
    }

    /** One for each of the keys; nulls where the structure has no such figure. */
    private List<@Nullable Object> cells(Band band, Figure figure) {
        Band.Spread spread = band.spread(figure.value).orElse(null);
        if (spread == null) {
            return Collections.nCopies(KEYS.size(), null);
        }
        double[] values = spread.values();
        return Arrays.asList(
                values[0],
                values[spread.lowest()],
                values[spread.highest()],
                spread.voxelMin(),
                spread.voxelMax(),
                result.scenarios().get(spread.lowest()).label(),
                result.scenarios().get(spread.highest()).label());
    }

    private static List<DvhArguments.Curve> edges(Band band, String prefix) {
        return List.of(
                new DvhArguments.Curve(prefix + "nominal", band.nominal()::percentAt),
                new DvhArguments.Curve(prefix + "lowest", band::lowestPercentAt),
                new DvhArguments.Curve(prefix + "highest", band::highestPercentAt));
    }

    void print(PrintWriter out, DvhArguments.@Nullable Curves curves, boolean csv) {
        if (curves != null) {
            curves.print(
                    out,
                    dose,
                    result.bands().stream()
                            .flatMap(
                                    band -> edges(band, band.solid().structure().name() + " ").stream())
                            .toList());
        } else if (csv) {
            printCsv(out);
        } else {
            printTable(out);
        }
    }

    private void printCsv(PrintWriter out) {
        out.println("name,figure," + Csv.row(KEYS));
        for (Band band : result.bands()) {
            for (Figure figure : figures) {
                out.println(Csv.row(List.of(band.solid().structure().name(), figure.column.key())) + ","
                        + Csv.row(cells(band, figure)));
            }
        }
    }

    private void printTable(PrintWriter out) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "Structure",
                "Figure",
                "Unit",
                "Nominal",
                "Lowest",
                "Highest",
                "Voxel min",
                "Voxel max",
                "Lowest in",
                "Highest in"));
        for (Band band : result.bands()) {
            String name = band.solid().structure().name();
            for (Figure figure : figures) {
                DvhColumn column = figure.column;
                List<String> row = new ArrayList<>(List.of(name, column.title(), column.unit()));
                for (Object cell : cells(band, figure)) {
                    row.add(
                            cell instanceof Double value
                                    ? Decimals.fixed(value, column.places())
                                    : Objects.toString(cell, "-"));
                }
                rows.add(row);
                name = "";
            }
        }
        Table.print(out, rows);
    }

    ObjectNode json(DvhArguments.@Nullable Curves curves) {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("type", dose.isEffective() ? "EFFECTIVE" : "PHYSICAL")
                .put("units", dose.isInGy() ? "GY" : "RELATIVE");
        for (Scenario scenario : result.scenarios()) {
            ObjectNode node = root.withArray("scenarios").addObject().put("name", scenario.label());
            putAll(node.putArray("shiftMm"), scenario.shiftMm().toArray());
            node.put("rangePercent", scenario.rangePercent());
        }
        ArrayNode rois = root.putArray("rois");
        for (Band band : result.bands()) {
            Structure structure = band.solid().structure();
            ObjectNode roi = rois.addObject()
                    .put("number", structure.number())
                    .put("name", structure.name())
                    .put("type", structure.type())
                    .put("volumeCm3", Json.rounded(band.solid().volumeCm3()));
            figures.forEach(figure -> put(roi, band, figure));
            if (curves != null) {
                ObjectNode curve = curves.jsonIn(roi);
                edges(band, "").forEach(edge -> curves.put(curve, edge.name(), edge.percentAt()));
            }
        }
        return root;
    }

    private void put(ObjectNode roi, Band band, Figure figure) {
        roi.putNull(figure.column.key());
        band.spread(figure.value).ifPresent(spread -> {
            ObjectNode node = roi.putObject(figure.column.key());
            List<@Nullable Object> cells = cells(band, figure);
            for (int n = 0; n < KEYS.size(); n++) {
                if (cells.get(n) instanceof Double value) {
                    node.put(KEYS.get(n), Json.rounded(value));
                } else {
                    node.put(KEYS.get(n), String.valueOf(cells.get(n)));
                }
            }
            putAll(node.putArray("byScenario"), spread.values());
        });
    }

    private static void putAll(ArrayNode array, double[] values) {
        Arrays.stream(values).forEach(value -> array.add(Json.rounded(value)));
    }
}
