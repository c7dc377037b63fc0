package org.gdsdose.dicom.compression;

import org.gdsdose.diagnostics.Refusal;

/** The lossless transfer syntaxes that are decoded, PS3.5 annex A.4. */
public enum Codec {
    RLE,
    JPEG_LOSSLESS,
    JPEG_LS;

    /** Refuses any other syntax, by the name given. */
    public static Codec of(String transferSyntaxUid, String name) {
        return switch (transferSyntaxUid) {
            case "1.2.840.10008.1.2.5" -> RLE;
            case "1.2.840.10008.1.2.4.57", "1.2.840.10008.1.2.4.70" -> JPEG_LOSSLESS;
            case "1.2.840.10008.1.2.4.80" -> JPEG_LS;
            default ->
                throw new Refusal("the CT is compressed as " + name
                        + ", which is not read. Export the scanner's own images, uncompressed.");
        };
    }

    /** The stored words, row by row, of a frame's joined fragments. */
    public short[] decode(byte[] stream, Frame frame) {
        return switch (this) {
            case RLE -> Rle.decode(stream, frame);
            case JPEG_LOSSLESS -> JpegLossless.decode(stream, frame);
            case JPEG_LS -> JpegLs.decode(stream, frame);
        };
    }
}
