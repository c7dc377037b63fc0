package org.gdsdose.report;

import java.util.Arrays;
import org.gdsdose.geometry.Raster;
import org.gdsdose.patient.CtImage;

/** A CT as shades of grey, in a window that shows fat, muscle and bone. */
record CtGrey(CtImage ct) implements View.Field {
    static final int BLACK_HU = -500;
    static final int WHITE_HU = 600;

    /** More would only store the scanner's noise. */
    static final int SHADES = 48;

    /** From 0 to one less than {@link #SHADES}; black beyond the CT. */
    @Override
    public double at(double x, double y, double z) {
        Raster raster = ct.grid().raster();
        double column = raster.columnOf(x, y);
        double row = raster.rowOf(x, y);
        double[] planeZ = ct.grid().planeZ();
        if (column < 0
                || row < 0
                || column >= raster.columns() - 1
                || row >= raster.rows() - 1
                || z < ct.grid().faceZ(0)
                || z > ct.grid().faceZ(planeZ.length)) {
            return 0;
        }
        int found = Arrays.binarySearch(planeZ, z);
        int below = Math.max(0, Math.min(planeZ.length - 2, found >= 0 ? found : -found - 2));
        double t = Math.max(0, Math.min(1, (z - planeZ[below]) / (planeZ[below + 1] - planeZ[below])));
        double hu = (1 - t) * inPlane(below, column, row) + t * inPlane(below + 1, column, row);
        return Math.rint((SHADES - 1) * Math.max(0, Math.min(1, (hu - BLACK_HU) / (WHITE_HU - BLACK_HU))));
    }

    private double inPlane(int plane, double column, double row) {
        short[] hu = ct.hu()[plane];
        int columns = ct.grid().raster().columns();
        int first = ((int) row) * columns + (int) column;
        double u = column - (int) column;
        double v = row - (int) row;
        return (1 - v) * ((1 - u) * hu[first] + u * hu[first + 1])
                + v * ((1 - u) * hu[first + columns] + u * hu[first + columns + 1]);
    }
}
