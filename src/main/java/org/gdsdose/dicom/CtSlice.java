package org.gdsdose.dicom;

import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.dicom.compression.Codec;
import org.gdsdose.dicom.compression.Frame;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.dicom.toolkit.TransferSyntax;
import org.gdsdose.dicom.toolkit.Value;
import org.gdsdose.geometry.Raster;
import org.jspecify.annotations.Nullable;

/** One CT image: where it lies, and its pixels in Hounsfield units. */
record CtSlice(Instance instance, Raster raster, double z) {
    /** In direction cosines; the tolerance of IHE-RO for an axial image. */
    private static final double AXIAL = 1e-3;

    static CtSlice of(Instance instance) {
        Item image = instance.header();
        // A syntax that is not read is refused before any pixels are.
        codec(image);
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

    /** Null for plain pixels, which load no decoder. */
    private static @Nullable Codec codec(Item image) {
        String syntax = image.text(Tag.TransferSyntaxUID);
        Optional<String> name = TransferSyntax.compression(syntax);
        return name.isEmpty() ? null : Refusal.at(image.place(), () -> Codec.of(syntax, name.get()));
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
        Codec codec = codec(image);
        return codec == null ? plainWords(image) : decodedWords(image, codec);
    }

    private short[] decodedWords(Item image, Codec codec) {
        byte[] stream = image.dataset().fragments();
        if (stream == null) {
            throw image.invalid(Tag.TransferSyntaxUID, ", but the file has no compressed pixels. Export it again.");
        }
        if (image.numberOr(Tag.NumberOfFrames, 1) != 1) {
            throw image.invalid(Tag.NumberOfFrames, ", but a CT image has 1.");
        }
        PixelEncoding words = PixelEncoding.of(image);
        return Refusal.at(
                image.place(),
                () -> codec.decode(
                        stream,
                        new Frame(raster.columns(), raster.rows(), words.bits(), words.highBit(), words.signed())));
    }

    private short[] plainWords(Item image) {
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
