package org.gdsdose.today;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.engine.Workers;
import org.gdsdose.geometry.Box;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.RigidMotion;
import org.gdsdose.patient.CtImage;

/** Brings a CT into another frame of reference, in axial planes. */
public final class MovedCt {
    /** Radians: 0.03 mm at the edge of a scan. */
    private static final double UNTILTED = 1e-4;

    private final CtImage ct;
    private final Raster scan;
    private final RigidMotion back;

    private MovedCt(CtImage ct, RigidMotion motion) {
        this.ct = ct;
        scan = ct.grid().raster();
        back = motion.inverse();
    }

    /** Whether slices leave the axial plane, so that the CT must be resampled. */
    public static boolean tilts(RigidMotion motion) {
        Vector3D axis = motion.turn().applyTo(Vector3D.PLUS_K);
        return Math.hypot(axis.getX(), axis.getY()) > UNTILTED;
    }

    /** It keeps its voxels unless it tilts. Then it is interpolated, on voxels of its own size, with padding around. */
    public static CtImage of(CtImage ct, RigidMotion motion, Workers workers) {
        return tilts(motion) ? new MovedCt(ct, motion).resampled(motion, workers) : relabelled(ct, motion);
    }

    private static CtImage relabelled(CtImage ct, RigidMotion motion) {
        Raster scan = ct.grid().raster();
        double[] z = ct.grid().planeZ();
        Vector3D origin = motion.apply(scan.point(0, 0, (z[0] + z[z.length - 1]) / 2));
        boolean reversed = motion.turn().applyTo(Vector3D.PLUS_K).getZ() < 0;
        IntUnaryOperator source = k -> reversed ? z.length - 1 - k : k;
        double[] planeZ = new double[z.length];
        Arrays.setAll(
                planeZ,
                k -> motion.apply(scan.point(scan.columns() / 2.0, scan.rows() / 2.0, z[source.applyAsInt(k)]))
                        .getZ());
        short[][] hu = new short[z.length][];
        Arrays.setAll(hu, k -> ct.hu()[source.applyAsInt(k)]);
        Raster raster = new Raster(
                origin.getX(),
                origin.getY(),
                level(motion, scan.columnStep()),
                level(motion, scan.rowStep()),
                scan.columns(),
                scan.rows());
        return new CtImage(new Grid(raster, planeZ), hu);
    }

    private static Vector3D level(RigidMotion motion, Vector3D step) {
        Vector3D turned = motion.turn().applyTo(step);
        return new Vector3D(turned.getX(), turned.getY(), 0);
    }

    private CtImage resampled(RigidMotion motion, Workers workers) {
        Grid source = ct.grid();
        Box box =
                Box.around(source.bounds().corners().stream().map(motion::apply).toList());
        double[] z = source.planeZ();
        double step = (z[z.length - 1] - z[0]) / (z.length - 1);
        Raster raster = Raster.covering(
                box.min().getX(),
                box.min().getY(),
                box.max().getX(),
                box.max().getY(),
                Math.min(scan.columnStep().getNorm(), scan.rowStep().getNorm()));
        // Under a slight tilt the planes meet the scan's own at its middle, which is so blurred least.
        double middle = motion.apply(scan.point(scan.columns() / 2.0, scan.rows() / 2.0, z[z.length / 2]))
                .getZ();
        double first = middle - step * Math.floor((middle - box.min().getZ()) / step);
        double[] planeZ =
                Grid.evenPlanes(first, step, Math.max(2, (int) ((box.max().getZ() - first) / step) + 1));
        return new CtImage(
                new Grid(raster, planeZ),
                workers.map(planeZ.length, k -> plane(raster, planeZ[k])).toArray(short[][]::new));
    }

    private short[] plane(Raster raster, double planeZ) {
        short[] hu = new short[raster.size()];
        Arrays.fill(hu, CtImage.PADDING);
        double[] z = ct.grid().planeZ();
        double bottom = ct.grid().faceZ(0);
        double top = ct.grid().faceZ(z.length);
        Vector3D step = back.turn().applyTo(raster.columnStep());
        double columnStep =
                step.dotProduct(scan.columnStep()) / scan.columnStep().getNormSq();
        double rowStep = step.dotProduct(scan.rowStep()) / scan.rowStep().getNormSq();
        int below = 0;
        for (int j = 0; j < raster.rows(); j++) {
            Vector3D start = back.apply(raster.point(0, j, planeZ));
            double firstColumn = scan.columnOf(start.getX(), start.getY());
            double firstRow = scan.rowOf(start.getX(), start.getY());
            for (int i = 0; i < raster.columns(); i++) {
                double column = firstColumn + i * columnStep;
                double row = firstRow + i * rowStep;
                double at = start.getZ() + i * step.getZ();
                if (at >= bottom && at <= top && isWithin(column, scan.columns()) && isWithin(row, scan.rows())) {
                    while (below > 0 && at < z[below]) {
                        below--;
                    }
                    while (below < z.length - 2 && at > z[below + 1]) {
                        below++;
                    }
                    hu[j * raster.columns() + i] = mix(
                            inPlane(ct.hu()[below], column, row),
                            inPlane(ct.hu()[below + 1], column, row),
                            (at - z[below]) / (z[below + 1] - z[below]));
                }
            }
        }
        return hu;
    }

    private static boolean isWithin(double index, int count) {
        return index >= -0.5 && index <= count - 0.5;
    }

    private short inPlane(short[] hu, double column, double row) {
        int i = (int) column;
        int j = (int) row;
        int first = j * scan.columns() + i;
        int right = i + 1 < scan.columns() ? 1 : 0;
        int next = first + (j + 1 < scan.rows() ? scan.columns() : 0);
        return mix(mix(hu[first], hu[first + right], column - i), mix(hu[next], hu[next + right], column - i), row - j);
    }

    /** Padding is no CT number: beside it, the nearer voxel counts. */
    private static short mix(short from, short to, double share) {
        if (from == CtImage.PADDING || to == CtImage.PADDING || share < 0 || share > 1) {
            return share < 0.5 ? from : to;
        }
        return (short) Math.rint(from + share * (to - from));
    }
}
