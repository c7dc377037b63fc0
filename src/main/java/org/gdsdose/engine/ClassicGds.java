package org.gdsdose.engine;

import java.util.List;
import org.gdsdose.geometry.Grid;

/** Grid-dose spreading as section II.C of the paper has it: terma and one σ per voxel of the dose grid, spread along its axes. */
record ClassicGds(double tailCutOff) implements FieldAlgorithm {
    /** The kernel spreads along the beam too, past the lattice's ends. */
    private static final double MARGIN_MM = 15;

    @Override
    public List<FieldDose> doseOf(Transport transport, Channel channel) {
        GridDose dose = GridDose.empty(transport.window(MARGIN_MM));
        Grid grid = dose.volume().grid();
        EllipsoidKernel kernel = new EllipsoidKernel(grid, transport.field().fan(), tailCutOff);
        if (!transport.field().shaping().edges().isEmpty()) {
            kernel.spread(GridTerma.collimated(transport, channel, grid), dose.volume(), transport.workers());
        } else {
            // A faint, wide Gaussian would spoil the one σ of the main one.
            int gaussians = transport.layers().stream()
                    .mapToInt(layer -> layer.spot().size())
                    .max()
                    .orElseThrow();
            for (int gaussian = 0; gaussian < gaussians; gaussian++) {
                kernel.spread(
                        GridTerma.ofSpots(transport, channel, grid, gaussian), dose.volume(), transport.workers());
            }
        }
        return Spreading.withHalo(dose, transport, channel);
    }
}
