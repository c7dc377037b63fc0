package org.gdsdose.plugin;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One fraction of a scanned beam with no aperture or compensator. Angles and axes are those of IEC 61217.
 *
 * @param machine the name of its model, unless the settings give one for all beams
 */
public record ScannedBeam(String machine, Ion ion, Unit unit, Aim aim, List<EnergyLayer> layers) {
    public ScannedBeam {
        layers = List.copyOf(layers);
    }

    /** Helium is ⁴He and carbon ¹²C. */
    public enum Ion {
        PROTON,
        HELIUM,
        CARBON
    }

    /** What a meterset counts. */
    public enum Unit {
        MONITOR_UNITS,
        PARTICLES
    }

    /** Head or feet first, supine or prone. */
    public enum Position {
        HFS,
        HFP,
        FFS,
        FFP
    }

    /**
     * Where the beam comes from, with the couch level.
     *
     * @param isocentreMm x, y and z in patient axes
     * @param sourceXMm from the isocentre to the virtual source of the gantry's X
     */
    public record Aim(
            Position position,
            double[] isocentreMm,
            double gantryDegrees,
            double couchDegrees,
            double sourceXMm,
            double sourceYMm) {}

    /**
     * The spots of one nominal energy, in the isocentre plane and the gantry's axes.
     *
     * @param shifter null if none is in the beam
     */
    public record EnergyLayer(
            double energyMevPerU,
            double[] xMm,
            double[] yMm,
            double[] meterset,
            @Nullable Shifter shifter) {}

    /**
     * A range shifter.
     *
     * @param id by which the machine model may know its material
     * @param distanceMm from the isocentre to its downstream face
     */
    public record Shifter(String id, double waterEquivalentMm, double distanceMm) {}
}
