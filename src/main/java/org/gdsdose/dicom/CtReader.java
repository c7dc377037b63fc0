package org.gdsdose.dicom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.engine.Workers;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.patient.CtImage;
import org.gdsdose.plugin.DoseRefusal.Kind;

/** Stacks the images of a series into a volume, by their positions alone. */
public final class CtReader {
    private static final double SAME_PLACE_MM = 0.01;
    private static final double ALIGNED_MM = 0.1;

    /** A gap this many times the slices' thickness has lost one. */
    private static final double GAP = 1.5;

    private CtReader() {}

    public static CtImage read(List<Instance> series, Workers workers) {
        List<CtSlice> slices = distinct(series.stream()
                .map(CtSlice::of)
                .sorted(Comparator.comparingDouble(CtSlice::z))
                .toList());
        CtSlice first = slices.get(0);
        if (slices.size() < 2) {
            throw first.instance()
                    .header()
                    .refusal("the CT has only this slice. Export the whole series.")
                    .as(Kind.MISSING_OBJECT);
        }
        slices.forEach(slice -> checkAligned(first, slice));
        checkGaps(slices);
        Grid grid =
                new Grid(first.raster(), slices.stream().mapToDouble(CtSlice::z).toArray());
        // Nearly every series has one encoding.
        PixelEncoding usual = PixelEncoding.of(first.instance().header());
        short[] table = usual.table();
        Function<PixelEncoding, short[]> tables = own -> own.equals(usual) ? table : own.table();
        return new CtImage(
                grid,
                workers.map(slices.size(), n -> slices.get(n).hounsfield(tables))
                        .toArray(short[][]::new));
    }

    /** A slice that was exported twice counts once. */
    private static List<CtSlice> distinct(List<CtSlice> sorted) {
        List<CtSlice> slices = new ArrayList<>(sorted.subList(0, 1));
        for (CtSlice slice : sorted.subList(1, sorted.size())) {
            CtSlice last = slices.get(slices.size() - 1);
            if (slice.z() - last.z() > SAME_PLACE_MM) {
                slices.add(slice);
            } else if (!slice.instance().uid().equals(last.instance().uid())
                    || !Arrays.equals(slice.hounsfield(PixelEncoding::table), last.hounsfield(PixelEncoding::table))) {
                throw slice.instance()
                        .header()
                        .refusal("it and " + last.instance().name() + " are two CT images at z = "
                                + Decimals.show(slice.z())
                                + " mm. Give one image per position, such as one phase of a 4D CT.");
            }
        }
        return slices;
    }

    /** The mark stays on an image that has since been decompressed. */
    public static void warnOfLoss(List<Instance> series, Warnings warnings) {
        if (series.stream()
                .anyMatch(
                        image -> image.header().text(Tag.LossyImageCompression).equals("01"))) {
            warnings.add("The CT has been through lossy compression, which changes CT numbers and so ranges."
                    + " Use the scanner's own images if you can.");
        }
    }

    private static void checkAligned(CtSlice first, CtSlice slice) {
        Item image = slice.instance().header();
        String other = first.instance().name();
        if (!image.text(Tag.FrameOfReferenceUID)
                .equals(first.instance().header().text(Tag.FrameOfReferenceUID))) {
            throw image.invalid(Tag.FrameOfReferenceUID, ", unlike that of " + other + " in the same series.");
        }
        Raster a = first.raster();
        Raster b = slice.raster();
        boolean aligned = a.columns() == b.columns()
                && a.rows() == b.rows()
                && a.point(0, 0, 0).distance(b.point(0, 0, 0)) < ALIGNED_MM
                && a.point(a.columns(), 0, 0).distance(b.point(a.columns(), 0, 0)) < ALIGNED_MM
                && a.point(0, a.rows(), 0).distance(b.point(0, a.rows(), 0)) < ALIGNED_MM;
        if (!aligned) {
            throw image.refusal("its pixels do not line up with those of " + other
                    + ": the gantry was tilted, or the series is mixed. Resample the CT to one axial grid.");
        }
    }

    private static void checkGaps(List<CtSlice> slices) {
        double[] gaps = IntStream.range(1, slices.size())
                .mapToDouble(n -> slices.get(n).z() - slices.get(n - 1).z())
                .toArray();

        for (int n = 0; n < gaps.length; n++) {
            Item below = slices.get(n).instance().header();
            Item above = slices.get(n + 1).instance().header();
            double thickness = Math.max(below.numberOr(Tag.SliceThickness, 0), above.numberOr(Tag.SliceThickness, 0));
            if (thickness <= 0) {
                thickness = Math.max(n > 0 ? gaps[n - 1] : 0, n + 1 < gaps.length ? gaps[n + 1] : 0);
            }
            if (thickness > 0 && gaps[n] > GAP * thickness) {
                throw below.refusal("a CT slice is missing between this one, at z = "
                                + Decimals.show(slices.get(n).z())
                                + " mm, and " + above.place() + ", at "
                                + Decimals.show(slices.get(n + 1).z())
                                + " mm. Export the whole series.")
                        .as(Kind.MISSING_OBJECT);
            }
        }
    }
}
