package org.gdsdose.geometry;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Values at the voxel centres of a grid.
 *
 * @param planes one flat array per plane, row after row
 */
public record Volume(Grid grid, float[][] planes) {
    public float max() {
        float max = 0;
        for (float[] plane : planes) {
            max = Math.max(max, max(plane));
        }
        return max;
    }

    /** The highest value, or 0 if that is more; NaN if there is one. */
    public static float max(float[] values) {
        float max = 0;
        for (float value : values) {
            if (!(value <= max)) {
                if (Float.isNaN(value)) {
                    return value;
                }
                max = value;
            }
        }
        return max;
    }

    /** Trilinear interpolation; 0 beyond the outermost voxel centres. */
    public double at(Vector3D point) {
        Raster raster = grid.raster();
        double[] z = grid.planeZ();
        double column = raster.columnOf(point.getX(), point.getY());
        double row = raster.rowOf(point.getX(), point.getY());
        boolean beside = column < 0 || row < 0 || column > raster.columns() - 1 || row > raster.rows() - 1;
        if (beside || point.getZ() < z[0] || point.getZ() > z[z.length - 1]) {
            return 0;
        }
        int nearest = grid.planeAt(point.getZ());
        int below = Math.min(point.getZ() < z[nearest] ? nearest - 1 : nearest, z.length - 2);
        double t = (point.getZ() - z[below]) / (z[below + 1] - z[below]);
        return (1 - t) * bilinear(planes[below], column, row) + t * bilinear(planes[below + 1], column, row);
    }

    private double bilinear(float[] plane, double column, double row) {
        int columns = grid.raster().columns();
        int i = (int) column;
        int j = (int) row;
        int right = Math.min(i + 1, columns - 1);
        int next = Math.min(j + 1, grid.raster().rows() - 1);
        double u = column - i;
        double near = (1 - u) * plane[j * columns + i] + u * plane[j * columns + right];
        double far = (1 - u) * plane[next * columns + i] + u * plane[next * columns + right];
        return near + (row - j) * (far - near);
    }
}
