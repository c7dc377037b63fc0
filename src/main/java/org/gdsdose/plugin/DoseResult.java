package org.gdsdose.plugin;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job has left in the archive.
 *
 * @param doses the plan's sum, then each beam and the LET if they were asked for
 * @param warnings the assumptions behind them, which a host should show
 */
public record DoseResult(List<Dose> doses, List<String> warnings) {
    public DoseResult {
        doses = List.copyOf(doses);
        warnings = List.copyOf(warnings);
    }

    /**
     * An RT Dose, for all fractions.
     *
     * @param beam the number of its beam; null for the whole plan
     * @param wasThere whether an earlier job had stored it
     */
    public record Dose(
            Entry entry, Quantity quantity, @Nullable Integer beam, double max, boolean wasThere) {}
}
