package org.gdsdose.dicom;

import java.util.List;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.patient.CtImage;

/** How a CT image's 16-bit words stand for Hounsfield units. Stored values from the lowest to the highest padding are none. */
record PixelEncoding(
        int bits, int highBit, boolean signed, float slope, float intercept, int lowestPadding, int highestPadding) {
    static PixelEncoding of(Item image) {
        int bits = image.requireInteger(Tag.BitsStored);
        int highBit = (int) image.numberOr(Tag.HighBit, bits - 1);
        if (bits < 1 || highBit > 15 || highBit < bits - 1) {
            throw image.invalid(Tag.BitsStored, " with HighBit " + highBit + ", which does not fit 16 bits.");
        }
        if (!List.of("", "HU", "US").contains(image.term(Tag.RescaleType))) {
            throw image.invalid(Tag.RescaleType, ": the pixels are not Hounsfield units. Export an ordinary CT.");
        }
        boolean signed = image.requireInteger(Tag.PixelRepresentation) == 1;
        float slope = (float) image.requireNumber(Tag.RescaleSlope);
        float intercept = (float) image.requireNumber(Tag.RescaleIntercept);
        if (slope == 0) {
            throw image.invalid(Tag.RescaleSlope, ", which would make every pixel alike.");
        }
        int padding = paddingValue(image, Tag.PixelPaddingValue, signed, Integer.MIN_VALUE);
        int limit = padding == Integer.MIN_VALUE
                ? padding
                : paddingValue(image, Tag.PixelPaddingRangeLimit, signed, padding);
        return new PixelEncoding(
                bits, highBit, signed, slope, intercept, Math.min(padding, limit), Math.max(padding, limit));
    }

    /** Its VR is US or SS as the pixels are, which implicit VR does not tell. */
    private static int paddingValue(Item image, Tag tag, boolean signed, int absent) {
        Integer word = image.integer(tag);
        return word == null ? absent : signed ? word.shortValue() : word & 0xFFFF;
    }

    /** The CT number of every word. */
    short[] table() {
        short[] table = new short[1 << 16];
        for (int word = 0; word < table.length; word++) {
            table[word] = hounsfield(word);
        }
        return table;
    }

    private short hounsfield(int word) {
        int top = word << (31 - highBit);
        int stored = signed ? top >> (32 - bits) : top >>> (32 - bits);
        int hu = Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.round(stored * slope + intercept)));
        return stored >= lowestPadding && stored <= highestPadding ? CtImage.PADDING : (short) hu;
    }
}
