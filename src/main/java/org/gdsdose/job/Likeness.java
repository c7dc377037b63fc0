package org.gdsdose.job;

import org.gdsdose.analysis.Dose;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.diagnostics.Warnings;

/** Unlike doses are never compared silently: they are refused or, where the user has said so, warned of. */
public record Likeness(boolean ignoreType, boolean ignoreFrame, Warnings warnings) {
    public void check(String firstName, Dose first, String secondName, Dose second) {
        if (first.frame().isEmpty() || !first.frame().equals(second.frame())) {
            String cause = "The frame of reference of " + firstName + " is \"" + first.frame() + "\", and that of "
                    + secondName + " \"" + second.frame() + "\".";
            Refusal.unless(ignoreFrame, cause + " If their coordinates do agree, give --ignore-frame.");
            warnings.add(cause + " Their coordinates are taken to agree.");
        }
        if (first.quantity() != second.quantity()) {
            String cause = "There is " + first.describe() + " in " + firstName + ", but " + second.describe() + " in "
                    + secondName + ".";
            Refusal.unless(ignoreType, cause + " Compute the same kind (see --dose), or give --ignore-type.");
            warnings.add(cause + " They are compared all the same.");
        }
    }
}
