package org.gdsdose.engine;

import java.util.Arrays;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.geometry.Box;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.Volume;

/** A field's dose on a window of the dose grid itself. It can be asked only for that grid's rows. */
record GridDose(Volume volume) implements FieldDose {
    static GridDose empty(Grid window) {
        return new GridDose(
                new Volume(window, new float[window.planes()][window.raster().size()]));
    }

    @Override
    public Box bounds() {
        return volume.grid().bounds();
    }

    @Override
    public void addAlong(Vector3D start, Vector3D step, int count, float[] target, int at) {
        Raster raster = volume.grid().raster();
        int plane = Arrays.binarySearch(volume.grid().planeZ(), start.getZ());
        int row = (int) Math.round(raster.rowOf(start.getX(), start.getY()));
        int first = (int) Math.round(raster.columnOf(start.getX(), start.getY()));
        if (plane >= 0 && row >= 0 && row < raster.rows()) {
            for (int n = Math.max(0, -first); n < Math.min(count, raster.columns() - first); n++) {
                target[at + n] += volume.planes()[plane][row * raster.columns() + first + n];
            }
        }
    }
}
