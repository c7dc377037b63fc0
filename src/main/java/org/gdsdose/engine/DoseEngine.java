package org.gdsdose.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.patient.Anatomy;
import org.gdsdose.patient.Patient;
import org.gdsdose.patient.StoppingPower;
import org.gdsdose.plan.Beam;

/** Computes a treatment on a patient, field by field. */
public record DoseEngine(Workers workers) {
    private static final double MOST_VOXELS = 2e9;

    /** {@code progress} is told the share that is done, from 0 to 1. */
    public PlanDose compute(
            Treatment treatment, Patient patient, DoseSettings settings, Warnings warnings, DoubleConsumer progress) {
        Anatomy anatomy = new Anatomy(patient, warnings);
        warnOfClamping(anatomy, patient, warnings);
        anatomy.warnOfUnusedBoli(
                treatment.plan().beams().stream()
                        .flatMap(beam -> beam.boli().stream())
                        .toList(),
                warnings);
        Grid grid = settings.grid().over(anatomy.grid(), treatment.plan().isocentre());
        Raster raster = grid.raster();
        Refusal.unless(
                (double) raster.columns() * raster.rows() * grid.planes() < MOST_VOXELS,
                "a dose grid of " + grid.describe() + " is too large. Choose a coarser one.");
        Method method = settings.method();
        FieldAlgorithm algorithm = method.algorithm().implementation(method.tailCutOff());
        CourseSum course =
                new CourseSum(new BodyVoxels(grid, anatomy), settings.modelFor(treatment, warnings), settings, workers);
        Map<List<Integer>, StoppingPower> media = new HashMap<>();
        List<Treatment.Delivery> deliveries = treatment.deliveries();
        for (int n = 0; n < deliveries.size(); n++) {
            Treatment.Delivery delivery = deliveries.get(n);
            Beam beam = delivery.beam();
            // One at a time bounds the memory.
            media.keySet().retainAll(Set.of(beam.boli()));
            course.startBeam(delivery.group(), beam);
            for (Field field : delivery.fields()) {
                Transport transport = Refusal.at(
                        beam.label(),
                        () -> new Transport(
                                field,
                                media.computeIfAbsent(beam.boli(), anatomy::stoppingPower),
                                grid,
                                method.fixedSigmaMm(),
                                workers,
                                warnings));
                for (Channel channel : course.channels()) {
                    algorithm.doseOf(transport, channel).forEach(part -> course.add(channel, part));
                }
            }
            if (n + 1 == deliveries.size()
                    || deliveries.get(n + 1).group().number()
                            != delivery.group().number()) {
                course.closeGroup(delivery.group().fractions());
            }
            progress.accept((n + 1.0) / deliveries.size());
        }
        return course.finish(treatment.isRelative());
    }

    private void warnOfClamping(Anatomy anatomy, Patient patient, Warnings warnings) {
        int planes = anatomy.grid().planes();
        int parts = workers.threads();
        long count =
                workers
                        .map(parts, n -> anatomy.beyondCalibration(n * planes / parts, (n + 1) * planes / parts))
                        .stream()
                        .mapToLong(n -> n)
                        .sum();
        if (count > 0) {
            warnings.add(count + " CT voxels are above the calibration's last point, "
                    + Decimals.show(patient.calibration().curve().lastX())
                    + " HU, and take its value. Metal in a beam needs a material override.");
        }
    }
}
