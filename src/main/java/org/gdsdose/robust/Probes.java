package org.gdsdose.robust;

import org.gdsdose.analysis.Sampler;
import org.gdsdose.analysis.Solid;

/** Points that fill a structure evenly. They are placed once, and read every scenario's dose. */
final class Probes {
    private static final int FEWEST = 20_000;
    private static final int MOST = 200_000;
    private static final double PER_CM3 = 100;

    private final double volumeCm3;
    private final float[] xyz;

    Probes(Solid solid) {
        volumeCm3 = solid.volumeCm3();
        int count = (int) Math.max(FEWEST, Math.min(MOST, PER_CM3 * volumeCm3));
        float[] points = new float[3 * count];
        solid.sample(count, (index, x, y, z) -> {
            points[3 * index] = (float) x;
            points[3 * index + 1] = (float) y;
            points[3 * index + 2] = (float) z;
        });
        xyz = points;
    }

    /** What lies off the grid has no dose. */
    Histogram read(Sampler dose) {
        float[] values = new float[xyz.length / 3];
        int off = 0;
        for (int n = 0; n < values.length; n++) {
            double value = dose.at(xyz[3 * n], xyz[3 * n + 1], xyz[3 * n + 2]);
            if (Double.isNaN(value)) {
                off++;
            } else {
                values[n] = (float) value;
            }
        }
        return new Histogram(values, volumeCm3, 100.0 * off / values.length);
    }
}
