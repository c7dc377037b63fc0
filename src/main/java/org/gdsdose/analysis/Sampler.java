package org.gdsdose.analysis;

import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.Volume;

/** Trilinear interpolation for millions of points. The outermost voxels hold their value as far as their outer faces. */
public final class Sampler {
    private static final int MOST_CELLS = 1 << 16;

    private final float[][] planes;
    private final double[] planeZ;
    private final int columns;
    private final int rows;
    private final double originX;
    private final double originY;
    private final double columnsPerX;
    private final double columnsPerY;
    private final double rowsPerX;
    private final double rowsPerY;
    private final double bottom;
    private final double top;
    private final double[] planesPerMm;

    /** For even cells along z, a plane at or below each: planes may be uneven, and a search would be slow. */
    private final int[] planeOfCell;

    private final double cellsPerMm;

    public Sampler(Volume volume) {
        Grid grid = volume.grid();
        Raster raster = grid.raster();
        planes = volume.planes();
        planeZ = grid.planeZ();
        columns = raster.columns();
        rows = raster.rows();
        originX = raster.originX();
        originY = raster.originY();
        columnsPerX = raster.columnOf(originX + 1, originY);
        columnsPerY = raster.columnOf(originX, originY + 1);
        rowsPerX = raster.rowOf(originX + 1, originY);
        rowsPerY = raster.rowOf(originX, originY + 1);
        bottom = grid.faceZ(0);
        top = grid.faceZ(grid.planes());
        planesPerMm = new double[planeZ.length - 1];
        for (int k = 0; k < planesPerMm.length; k++) {
            planesPerMm[k] = 1 / (planeZ[k + 1] - planeZ[k]);
        }
        planeOfCell = new int[Math.min(MOST_CELLS, 8 * planeZ.length) + 1];
        cellsPerMm = (planeOfCell.length - 1) / (top - bottom);
        for (int cell = 1; cell < planeOfCell.length; cell++) {
            planeOfCell[cell] = planeBelow(bottom + cell / cellsPerMm, planeOfCell[cell - 1]);
        }
    }

    /** NaN off the grid. */
    public double at(double x, double y, double z) {
        double dx = x - originX;
        double dy = y - originY;
        return inPlane(dx * columnsPerX + dy * columnsPerY, dx * rowsPerX + dy * rowsPerY, z);
    }

    public double orZero(double x, double y, double z) {
        double value = at(x, y, z);
        return Double.isNaN(value) ? 0 : value;
    }

    /** At a fractional column and row; NaN off the grid. */
    double inPlane(double column, double row, double z) {
        if (!(column >= -0.5
                && column <= columns - 0.5
                && row >= -0.5
                && row <= rows - 0.5
                && z >= bottom
                && z <= top)) {
            return Double.NaN;
        }
        int k = planeBelow(z, planeOfCell[(int) ((z - bottom) * cellsPerMm)]);
        int i = (int) column;
        int j = (int) row;
        int first = j * columns + i;
        int right = column > 0 && i + 1 < columns ? 1 : 0;
        int down = row > 0 && j + 1 < rows ? columns : 0;
        double below = bilinear(planes[k], first, right, down, column - i, row - j);
        double above = bilinear(planes[k + 1], first, right, down, column - i, row - j);
        double t = (z - planeZ[k]) * planesPerMm[k];
        return t <= 0 ? below : t >= 1 ? above : below + t * (above - below);
    }

    private int planeBelow(double z, int atLeast) {
        int k = atLeast;
        while (k < planeZ.length - 2 && z >= planeZ[k + 1]) {
            k++;
        }
        return k;
    }

    private static double bilinear(float[] plane, int first, int right, int down, double u, double v) {
        double near = plane[first] + u * (plane[first + right] - plane[first]);
        double far = plane[first + down] + u * (plane[first + down + right] - plane[first + down]);
        return near + v * (far - near);
    }
}
