package org.gdsdose.geometry;

/** From the isocentre to the virtual sources, which differ between the gantry's X and Y. */
public record SourceDistances(double xMm, double yMm) {
    /** No beam line is shorter. */
    public static final double LEAST_MM = 700;

    /** How far from the isocentre a device can be, before its projection loses its meaning. */
    public double farthestDeviceMm() {
        return 0.9 * Math.min(xMm, yMm);
    }

    public double meanMm() {
        return (xMm + yMm) / 2;
    }

    /** How much larger than at the isocentre the field is in X, {@code s} mm downstream of it. */
    public double scaleX(double s) {
        return 1 + s / xMm;
    }

    public double scaleY(double s) {
        return 1 + s / yMm;
    }

    /** Path length per unit of distance along the axis, for the ray through (u, v) at the isocentre. */
    public double obliquity(double u, double v) {
        return Math.sqrt(1 + u * u / (xMm * xMm) + v * v / (yMm * yMm));
    }
}
