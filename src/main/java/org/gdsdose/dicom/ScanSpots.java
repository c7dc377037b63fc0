package org.gdsdose.dicom;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.plan.Spots;

/** Reads the spots of one control point. */
final class ScanSpots {
    /** A swept line becomes spots this far apart, well below any spot's width. */
    private static final double SWEEP_STEP_MM = 1;

    private ScanSpots() {}

    /** Weights are totals over all paintings already. Spots of no weight are dropped. */
    static Spots read(Item beam, Item point, double[] map, double metersetPerWeight) {
        double[] weights = point.numbers(Tag.ScanSpotMetersetWeights);
        int count = (int) point.numberOr(Tag.NumberOfScanSpotPositions, weights.length);
        if (weights.length != count || map.length != 2 * weights.length) {
            throw point.refusal("it has " + count + " spots, " + weights.length + " weights and " + map.length
                    + " numbers in " + Tag.ScanSpotPositionMap + ", which needs two per spot. Export the plan again.");
        }
        if (Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
            throw point.refusal(Tag.ScanSpotMetersetWeights + " has a negative weight. Export the plan again.");
        }
        if (Arrays.stream(map).anyMatch(position -> Math.abs(position) > Spots.FARTHEST_MM)) {
            throw point.refusal(
                    Tag.ScanSpotPositionMap + " has a spot over a metre off the axis. Export the plan again.");
        }
        boolean swept = isSwept(beam);
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder y = DoubleStream.builder();
        DoubleStream.Builder meterset = DoubleStream.builder();
        for (int i = 0; i < count; i++) {
            int from = swept && i > 0 ? i - 1 : i;
            double dx = map[2 * i] - map[2 * from];
            double dy = map[2 * i + 1] - map[2 * from + 1];
            int pieces = weights[i] == 0 ? 0 : Math.max(1, (int) Math.ceil(Math.hypot(dx, dy) / SWEEP_STEP_MM));
            for (int piece = 0; piece < pieces; piece++) {
                x.add(map[2 * from] + dx * (piece + 0.5) / pieces);
                y.add(map[2 * from + 1] + dy * (piece + 0.5) / pieces);
                meterset.add(weights[i] * metersetPerWeight / pieces);
            }
        }
        return new Spots(
                x.build().toArray(), y.build().toArray(), meterset.build().toArray());
    }

    /** Whether a weight is spread over the path from the position before. */
    private static boolean isSwept(Item beam) {
        String type = beam.term(Tag.ModulatedScanModeType);
        if (type.isEmpty() && beam.term(Tag.ScanMode).equals("MODULATED_SPEC")) {
            throw beam.missing(Tag.ModulatedScanModeType);
        }
        return switch (type) {
            case "", "STATIONARY", "LEAPING" -> false;
            case "LINEAR", "MIXED" -> true;
            default -> throw beam.invalid(Tag.ModulatedScanModeType, ", which is not a known way of scanning.");
        };
    }
}
