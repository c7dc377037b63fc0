package org.gdsdose.engine;

import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.geometry.Fan;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.Volume;

/**
 * The paper's deformed kernel: a voxel's terma goes to its neighbours by three Gaussians along the grid's axes, with
 * σk² = (1 - vk²)·σt². Each is cut at α·σk plus half a voxel, and divided by its acceptance.
 */
final class EllipsoidKernel {
    /** Source planes go to threads in fixed blocks, whose sums are added in order, so that threads change no bit. */
    private static final int BLOCK = 4;

    private final Grid grid;
    private final Fan fan;
    private final float alpha;
    private final float[][] faces;

    /** The fractions along one axis. */
    private final class Fractions {
        private final float[] face;
        private final float[] share;
        private int first;
        private int count;

        Fractions(float[] face) {
            this.face = face;
            share = new float[face.length];
        }

        void centreOn(int index, float centre, double variance) {
            float sigma = (float) Math.sqrt(Math.max(variance, 1e-8));
            float reach = alpha * sigma + (face[index + 1] - face[index]) / 2;
            int last = index;
            first = index;
            while (first > 0 && centre - (face[first - 1] + face[first]) / 2 <= reach) {
                first--;
            }
            while (last < face.length - 2 && (face[last + 1] + face[last + 2]) / 2 - centre <= reach) {
                last++;
            }
            count = last - first + 1;
            float perAcceptance = 1 / (2 * Normal.below(reach / sigma) - 1);
            float below = Normal.below((face[first] - centre) / sigma);
            for (int n = 0; n < count; n++) {
                float above = Normal.below((face[first + n + 1] - centre) / sigma);
                // On uneven planes, the same energy makes less dose in a thicker one.
                share[n] = (above - below)
                        * perAcceptance
                        * (face[index + 1] - face[index])
                        / (face[first + n + 1] - face[first + n]);
                below = above;
            }
        }
    }

    EllipsoidKernel(Grid grid, Fan fan, double tailCutOff) {
        this.grid = grid;
        this.fan = fan;
        alpha = (float) tailCutOff;
        Raster raster = grid.raster();
        faces = new float[][] {
            faces(raster.columns(), n -> (n - 0.5) * raster.columnStep().getX()),
            faces(raster.rows(), n -> (n - 0.5) * raster.rowStep().getY()),
            faces(grid.planes(), n -> grid.faceZ(n) - grid.planeZ()[0])
        };
    }

    private static float[] faces(int cells, IntToDoubleFunction position) {
        float[] faces = new float[cells + 1];
        for (int n = 0; n <= cells; n++) {
            faces[n] = (float) position.applyAsDouble(n);
        }
        return faces;
    }

    /** From the interaction point of view: each voxel with terma hands it out. */
    void spread(GridTerma source, Volume dose, Workers workers) {
        int blocks = (grid.planes() + BLOCK - 1) / BLOCK;
        // A few blocks at a time bound the memory.
        for (int first = 0; first < blocks; first += 2 * workers.threads()) {
            int start = first;
            for (Map<Integer, float[]> block :
                    workers.map(Math.min(2 * workers.threads(), blocks - first), n -> spreadBlock(source, start + n))) {
                block.forEach((plane, values) -> Ladder.addScaled(dose.planes()[plane], values, 1, 0, values.length));
            }
        }
    }

    private Map<Integer, float[]> spreadBlock(GridTerma source, int block) {
        Raster raster = grid.raster();
        int columns = raster.columns();
        float[][] planes = new float[grid.planes()][];
        Fractions x = new Fractions(faces[0]);
        Fractions y = new Fractions(faces[1]);
        Fractions z = new Fractions(faces[2]);
        for (int plane = BLOCK * block; plane < Math.min(grid.planes(), BLOCK * (block + 1)); plane++) {
            for (int pixel = 0; pixel < raster.size(); pixel++) {
                float terma = source.terma()[plane][pixel];
                if (terma > 0) {
                    int column = pixel % columns;
                    int row = pixel / columns;
                    double variance = source.timesVariance()[plane][pixel] / terma;
                    Vector3D v = fan.directionAt(raster.point(column, row, grid.planeZ()[plane]));
                    x.centreOn(
                            column,
                            (float) (column * raster.columnStep().getX()),
                            (1 - v.getX() * v.getX()) * variance);
                    y.centreOn(row, (float) (row * raster.rowStep().getY()), (1 - v.getY() * v.getY()) * variance);
                    z.centreOn(
                            plane,
                            (float) (grid.planeZ()[plane] - grid.planeZ()[0]),
                            (1 - v.getZ() * v.getZ()) * variance);
                    handOut(terma, x, y, z, planes);
                }
            }
        }
        return IntStream.range(0, planes.length)
                .filter(k -> planes[k] != null)
                .boxed()
                .collect(Collectors.toMap(k -> k, k -> planes[k]));
    }

    private void handOut(float terma, Fractions x, Fractions y, Fractions z, float[][] planes) {
        int columns = grid.raster().columns();
        for (int k = 0; k < z.count; k++) {
            if (planes[z.first + k] == null) {
                planes[z.first + k] = new float[grid.raster().size()];
            }
            float[] plane = planes[z.first + k];
            for (int i = 0; i < x.count; i++) {
                float amount = terma * z.share[k] * x.share[i];
                int at = y.first * columns + x.first + i;
                for (int j = 0; j < y.count; j++) {
                    plane[at + j * columns] += amount * y.share[j];
                }
            }
        }
    }
}
