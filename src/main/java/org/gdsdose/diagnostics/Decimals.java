package org.gdsdose.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;

/** Decimal numbers as text, whatever the system's locale. */
public final class Decimals {
    private static final MathContext SHOWN = new MathContext(6);

    private Decimals() {}

    /** Up to six significant digits, with no exponent and no trailing zeros. */
    public static String show(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, SHOWN).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    public static String fixed(double value, int places) {
        return String.format(Locale.ROOT, "%." + places + "f", value);
    }

    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** A finite decimal number and nothing else: Java's own parser also takes "NaN", "1f" and "0x1p3". */
    public static OptionalDouble parse(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && "+-.eE".indexOf(c) < 0) {
                return OptionalDouble.empty();
            }
        }
        try {
            double value = Double.parseDouble(text);
            return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }
}
