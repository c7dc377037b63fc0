package org.gdsdose.patient;

import java.io.File;
import java.nio.file.Path;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.physics.Curve;
import org.gdsdose.physics.Material;

/** CT number to stopping power relative to water. Beyond its ends the curve is level. */
public record Calibration(String name, Curve curve) {
    public static final String DEFAULT_NAME = "schneider1996";

    /**
     * The stoichiometric calibration of Schneider, Pedroni and Lomax, Phys. Med. Biol. 41 (1996) 111, as the three
     * straight lines that plastimatch uses for it.
     */
    public static Calibration builtIn() {
        return new Calibration(DEFAULT_NAME, new Curve(new double[] {-1000, 0, 41.46, 3071}, new double[] {
            Material.AIR_STOPPING_POWER, 1, 1.0487, 2.5668
        }));
    }

    public static Calibration read(Path table) {
        return CalibrationTable.read(table);
    }

    /** What the user asked for: the built-in curve by name, or a table in a file. */
    public static Calibration resolve(String nameOrFile) {
        if (new File(nameOrFile).isFile()) {
            return read(Path.of(nameOrFile));
        }
        Refusal.unless(
                nameOrFile.equalsIgnoreCase(DEFAULT_NAME),
                "Calibration \"" + nameOrFile + "\" is neither a file nor the built-in \"" + DEFAULT_NAME + "\".");
        return builtIn();
    }
}
