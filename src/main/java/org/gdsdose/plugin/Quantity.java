package org.gdsdose.plugin;

/** What the values of a dose are. Later releases may add to these. */
public enum Quantity {
    /** Dose to water, in Gy. */
    PHYSICAL_GY,
    /** RBE-weighted dose, in Gy (RBE). */
    EFFECTIVE_GY,
    /** Physical dose with no level in Gy, and 1 at the maximum of the plan's sum. */
    PHYSICAL_RELATIVE,
    /** RBE-weighted dose with no level in Gy, and 1 at the maximum of the plan's sum. */
    EFFECTIVE_RELATIVE,
    /** Not a dose: dose-averaged LET, in keV/µm. */
    LET_KEV_PER_UM
}
