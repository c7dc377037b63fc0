package org.gdsdose.dicom;

import java.util.function.Function;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.dicom.toolkit.TransferSyntax;
import org.gdsdose.dicom.toolkit.Value;
import org.gdsdose.geometry.Raster;

/** One CT image: where it lies, and its pixels in Hounsfield units. */
record CtSlice(Instance instance, Raster raster, double z) {
    /** In direction cosines; the tolerance of IHE-RO for an axial image. */
    private static final double AXIAL = 1e-3;

    static CtSlice of(Instance instance) {
        Item image = instance.header();
        TransferSyntax.compression(image.text(Tag.TransferSyntaxUID)).ifPresent(name -> {
            throw image.refusal("the CT is compressed as " + name
                    + ", which cannot be read yet. Export it uncompressed, or decompress it with gdcmconv --raw.");
        });
        double[] position = image.requireNumbers(Tag.ImagePositionPatient, 3);
        double[] cosines = image.requireNumbers(Tag.ImageOrientationPatient, 6);
        double[] spacing = image.requireNumbers(Tag.PixelSpacing, 2);
        Vector3D along = new Vector3D(cosines[0], cosines[1], 0);
        Vector3D down = new Vector3D(cosines[3], cosines[4], 0);
        if (Math.abs(cosines[2]) > AXIAL || Math.abs(cosines[5]) > AXIAL) {
            throw image.invalid(
                    Tag.ImageOrientationPatient, ": the CT is tilted or not axial. Resample it to axial slices.");
        }
        if (Math.abs(along.getNorm() - 1) > AXIAL
                || Math.abs(down.getNorm() - 1) > AXIAL
                || Math.abs(along.dotProduct(down)) > AXIAL) {
            throw image.invalid(Tag.ImageOrientationPatient, ", which is not two unit vectors at right angles.");
        }
        if (Math.min(spacing[0], spacing[1]) < 0.01 || Math.max(spacing[0], spacing[1]) > 100) {
            throw image.invalid(Tag.PixelSpacing, ", outside 0.01 to 100 mm.");
        }
        // The first of PixelSpacing is the step between rows.
        Raster raster = new Raster(
                position[0],
                position[1],
                along.normalize().scalarMultiply(spacing[1]),
                down.normalize().scalarMultiply(spacing[0]),
                side(image, Tag.Columns),
                side(image, Tag.Rows));
        return new CtSlice(instance, raster, position[2]);
    }

    private static int side(Item image, Tag tag) {
        int pixels = image.requireInteger(tag);
        if (pixels < 1 || pixels > 8192) {
            throw image.invalid(tag, ", outside 1 to 8192.");
        }
        return pixels;
    }

    /** {@code tables} gives an encoding's {@link PixelEncoding#table}. */
    short[] hounsfield(Function<PixelEncoding, short[]> tables) {
        Item image = instance.whole().get();
        short[] pixels = storedWords(image);
        lookUp(tables.apply(PixelEncoding.of(image)), pixels);
        return pixels;
    }

    private static void lookUp(short[] table, short[] pixels) {
        for (int n = 0; n < pixels.length; n++) {
            pixels[n] = table[pixels[n] & 0xFFFF];
        }
    }

    private short[] storedWords(Item image) {
        if (image.requireInteger(Tag.BitsAllocated) != 16) {
            throw image.invalid(Tag.BitsAllocated, ", but a CT image has 16.");
        }
        Value data = image.dataset().value(Tag.PixelData);
        if (data == null) {
            throw image.missing(Tag.PixelData);
        }
        if (data.bytes().length != 2 * raster.size()) {
            throw image.refusal("PixelData has " + data.bytes().length + " bytes, but " + raster.rows() + " rows of "
                    + raster.columns() + " need " + 2 * raster.size() + ". Export the file again.");
        }
        short[] pixels = new short[raster.size()];
        data.buffer().asShortBuffer().get(pixels);
        return pixels;
    }
}
