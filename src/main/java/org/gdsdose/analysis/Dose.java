package org.gdsdose.analysis;

import org.gdsdose.geometry.Volume;
import org.gdsdose.plugin.Quantity;

/**
 * A dose, with what must be known of it before it is set beside another.
 *
 * @param frame the UID of its frame of reference; empty if unknown
 */
public record Dose(Volume volume, Quantity quantity, String frame) {
    public boolean isInGy() {
        return quantity == Quantity.PHYSICAL_GY || quantity == Quantity.EFFECTIVE_GY;
    }

    public boolean isEffective() {
        return quantity == Quantity.EFFECTIVE_GY || quantity == Quantity.EFFECTIVE_RELATIVE;
    }

    public boolean isLet() {
        return quantity == Quantity.LET_KEV_PER_UM;
    }

    public String unit() {
        return isLet() ? "keV/um" : !isInGy() ? "relative units" : isEffective() ? "Gy (RBE)" : "Gy";
    }

    public String describe() {
        return (isLet() ? "LET" : isEffective() ? "effective dose" : "physical dose") + " in " + unit();
    }

    public Dose times(double factor) {
        float[][] planes = new float[volume.planes().length][];
        for (int k = 0; k < planes.length; k++) {
            planes[k] = volume.planes()[k].clone();
            for (int n = 0; n < planes[k].length; n++) {
                planes[k][n] = (float) (planes[k][n] * factor);
            }
        }
        return new Dose(new Volume(volume.grid(), planes), quantity, frame);
    }
}
