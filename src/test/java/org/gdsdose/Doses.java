package org.gdsdose;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.dicom.SopClass;
import org.gdsdose.dicom.toolkit.Draft;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.dicom.toolkit.Toolkit;
import org.gdsdose.dicom.toolkit.Value;
import org.gdsdose.dicom.toolkit.Vr;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.Volume;

/** Doses given by a formula, as values and as another vendor's RT Dose. */
public final class Doses {
    private Doses() {}

    /** On cubes around a point; the formula is given the offset from it. */
    public static Volume of(Vector3D centre, int voxels, double sizeMm, ToDoubleFunction<Vector3D> gy) {
        double half = (voxels - 1) * sizeMm / 2;
        Raster raster = Raster.upright(centre.getX() - half, centre.getY() - half, sizeMm, sizeMm, voxels, voxels);
        return on(
                new Grid(raster, Grid.evenPlanes(centre.getZ() - half, sizeMm, voxels)),
                p -> gy.applyAsDouble(p.subtract(centre)));
    }

    public static Volume on(Grid grid, ToDoubleFunction<Vector3D> gy) {
        Raster raster = grid.raster();
        float[][] planes = new float[grid.planes()][raster.size()];
        for (int k = 0; k < planes.length; k++) {
            for (int n = 0; n < raster.size(); n++) {
                planes[k][n] = (float)
                        gy.applyAsDouble(raster.point(n % raster.columns(), n / raster.columns(), grid.planeZ()[k]));
            }
        }
        return new Volume(grid, planes);
    }

    /** An effective dose of the export's plan, in 16 bits of 1 mGy. */
    public static Draft file(Export export, Volume dose) {
        Raster raster = dose.grid().raster();
        double[] z = dose.grid().planeZ();
        ByteBuffer pixels = ByteBuffer.allocate(2 * raster.size() * z.length).order(ByteOrder.LITTLE_ENDIAN);
        for (float[] plane : dose.planes()) {
            IntStream.range(0, plane.length).forEach(n -> pixels.putShort((short) Math.round(1000 * plane[n])));
        }
        return new Draft()
                .copy(new Item(export.plan(), ""), Tag.PatientID, Tag.FrameOfReferenceUID, Tag.StudyInstanceUID)
                .text(Tag.SOPClassUID, SopClass.DOSE.uid())
                .text(Tag.SOPInstanceUID, "1.2.3." + Integer.toUnsignedString(Arrays.hashCode(pixels.array())))
                .text(Tag.SeriesInstanceUID, "1.2.3")
                .text(Tag.Modality, "RTDOSE")
                .text(Tag.Manufacturer, "Planner")
                .text(Tag.DoseUnits, "GY")
                .text(Tag.DoseType, "EFFECTIVE")
                .text(Tag.DoseSummationType, "PLAN")
                .putItem(Tag.ReferencedRTPlanSequence, new Draft().text(Tag.ReferencedSOPInstanceUID, export.planUid()))
                .numbers(Tag.ImagePositionPatient, raster.originX(), raster.originY(), z[0])
                .numbers(Tag.ImageOrientationPatient, 1, 0, 0, 0, 1, 0)
                .numbers(
                        Tag.PixelSpacing,
                        raster.rowStep().getNorm(),
                        raster.columnStep().getNorm())
                .numbers(Tag.Rows, raster.rows())
                .numbers(Tag.Columns, raster.columns())
                .numbers(Tag.NumberOfFrames, z.length)
                .numbers(
                        Tag.GridFrameOffsetVector,
                        Arrays.stream(z).map(each -> each - z[0]).toArray())
                .numbers(Tag.BitsAllocated, 16)
                .numbers(Tag.DoseGridScaling, 0.001)
                .put(Tag.PixelData, new Value(Vr.OW, pixels.array(), false));
    }

    public static Path save(Draft dose, Path file) {
        try (OutputStream out = Files.newOutputStream(file)) {
            Toolkit.inUse().write(dose, out);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
