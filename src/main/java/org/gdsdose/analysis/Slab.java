package org.gdsdose.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gdsdose.geometry.Outline;
import org.gdsdose.geometry.Raster;

/** One plane's outline, drawn out from {@code lowZ} to {@code highZ}. */
public record Slab(Outline outline, double lowZ, double highZ) {
    /** A piece of the outline between two values of y. Left edge and width change evenly from {@code y} on. */
    record Trapezoid(double y, double height, double left, double leftChange, double width, double widthChange) {
        double area() {
            return height * (width + widthChange / 2);
        }

        /** The share of the height below which this share of the area lies. */
        double rise(double share) {
            double area = share * (width + widthChange / 2);
            double root = width + Math.sqrt(Math.max(0, width * width + 2 * widthChange * area));
            return root > 0 ? Math.min(1, 2 * area / root) : 0;
        }
    }

    /** A stretch of a raster's row that lies inside, in fractional columns; it may reach beyond the raster. */
    record Span(int row, double from, double to) {}

    /** Cut at every vertex, so that their areas add up exactly, holes and all. */
    List<Trapezoid> trapezoids() {
        double[] cuts = new double
                [outline.polygons().stream().mapToInt(p -> p.length / 2).sum()];
        int count = 0;
        for (double[] polygon : outline.polygons()) {
            for (int v = 1; v < polygon.length; v += 2) {
                cuts[count++] = polygon[v];
            }
        }
        Arrays.sort(cuts);
        count = 0;
        for (double y : cuts) {
            if (count == 0 || y > cuts[count - 1] + 1e-9) {
                cuts[count++] = y;
            }
        }
        double[] middles = new double[Math.max(0, count - 1)];
        Arrays.setAll(middles, n -> (cuts[n] + cuts[n + 1]) / 2);
        double[][] crossings = crossings(outline.polygons(), middles);
        List<Trapezoid> pieces = new ArrayList<>();
        for (int n = 0; n < middles.length; n++) {
            double height = cuts[n + 1] - cuts[n];
            double[] at = crossings[n];
            for (int c = 0; c + 3 < at.length; c += 4) {
                double width = at[c + 2] - at[c];
                // Edges that cross each other would give a negative width at one end.
                double change = Math.max(-2 * width, Math.min(2 * width, (at[c + 3] - at[c + 1]) * height));
                double slant = at[c + 1] * height;
                if (width > 0) {
                    pieces.add(new Trapezoid(cuts[n], height, at[c] - slant / 2, slant, width - change / 2, change));
                }
            }
        }
        return pieces;
    }

    List<Span> spans(Raster raster) {
        List<double[]> inPixels = new ArrayList<>();
        for (double[] polygon : outline.polygons()) {
            double[] own = new double[polygon.length];
            for (int v = 0; v < own.length; v += 2) {
                own[v] = raster.columnOf(polygon[v], polygon[v + 1]);
                own[v + 1] = raster.rowOf(polygon[v], polygon[v + 1]);
            }
            inPixels.add(own);
        }
        double[] rows = new double[raster.rows()];
        Arrays.setAll(rows, row -> row);
        double[][] crossings = crossings(inPixels, rows);
        List<Span> spans = new ArrayList<>();
        for (int row = 0; row < rows.length; row++) {
            for (int c = 0; c + 3 < crossings[row].length; c += 4) {
                spans.add(new Span(row, crossings[row][c], crossings[row][c + 2]));
            }
        }
        return spans;
    }

    /** Where the line at this y, or at this x, goes in and out of the outline, in ascending order. */
    public double[] cut(boolean atY, double position) {
        List<double[]> polygons = outline.polygons();
        if (!atY) {
            polygons = polygons.stream().map(Slab::transposed).toList();
        }
        double[] crossings = crossings(polygons, new double[] {position})[0];
        double[] along = new double[crossings.length / 2];
        Arrays.setAll(along, n -> crossings[2 * n]);
        return along;
    }

    private static double[] transposed(double[] xy) {
        double[] yx = new double[xy.length];
        Arrays.setAll(yx, n -> xy[n ^ 1]);
        return yx;
    }

    /** For each of the ascending lines of constant y: x and dx/dy of every edge that crosses it, by ascending x. */
    private static double[][] crossings(List<double[]> polygons, double[] lines) {
        double[][] all = new double[lines.length][];
        Arrays.fill(all, new double[0]);
        for (double[] p : polygons) {
            for (int i = 0, j = p.length - 2; i < p.length; j = i, i += 2) {
                int found = Arrays.binarySearch(lines, Math.min(p[i + 1], p[j + 1]));
                double end = Math.max(p[i + 1], p[j + 1]);
                for (int line = found < 0 ? -found - 1 : found; line < lines.length && lines[line] < end; line++) {
                    double slope = (p[i] - p[j]) / (p[i + 1] - p[j + 1]);
                    all[line] = inserted(all[line], p[j] + (lines[line] - p[j + 1]) * slope, slope);
                }
            }
        }
        return all;
    }

    private static double[] inserted(double[] sorted, double x, double slope) {
        double[] longer = Arrays.copyOf(sorted, sorted.length + 2);
        int n = sorted.length;
        for (; n > 0 && longer[n - 2] > x; n -= 2) {
            longer[n] = longer[n - 2];
            longer[n + 1] = longer[n - 1];
        }
        longer[n] = x;
        longer[n + 1] = slope;
        return longer;
    }
}
