package org.gdsdose.robust;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gdsdose.analysis.Sampler;
import org.gdsdose.analysis.Solid;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.engine.Calculation;
import org.gdsdose.engine.Scenario;
import org.gdsdose.engine.Workers;
import org.gdsdose.geometry.Volume;

/**
 * What is kept of a plan's scenarios. Their doses are taken one at a time, and dropped.
 *
 * @param least each voxel's, over the scenarios; on the same voxels as {@code greatest}
 */
public record Robustness(List<Scenario> scenarios, List<Band> bands, Volume least, Volume greatest) {
    /**
     * Computes every scenario.
     *
     * @param scenarios the nominal one first
     * @param relative scales all doses so that the nominal one has 1 at its maximum
     */
    public static Robustness of(
            Calculation calculation,
            List<Scenario> scenarios,
            List<Solid> solids,
            boolean relative,
            Workers workers,
            Warnings warnings,
            DoubleConsumer progress) {
        List<Probes> probes = workers.map(solids.size(), n -> new Probes(solids.get(n)));
        Function<Volume, List<Histogram>> dvhsOf = dose -> {
            Sampler sampler = new Sampler(dose);
            return workers.map(probes.size(), n -> probes.get(n).read(sampler));
        };
        Volume dose = calculation.sumIn(scenarios.get(0), warnings);
        float scale = relative ? 1 / dose.max() : 1;
        Envelope envelope = new Envelope(calculation.grid(), scaled(dose, scale), workers);
        List<List<Histogram>> dvhs = new ArrayList<>(List.of(dvhsOf.apply(dose)));
        Set<String> told =
                warnings.list().stream().map(Robustness::gist).collect(Collectors.toCollection(HashSet::new));
        for (Scenario scenario : scenarios.subList(1, scenarios.size())) {
            progress.accept((double) dvhs.size() / scenarios.size());
            Warnings own = new Warnings();
            dose = scaled(Refusal.at("scenario " + scenario.label(), () -> calculation.sumIn(scenario, own)), scale);
            own.list().stream()
                    .filter(warning -> told.add(gist(warning)))
                    .forEach(warning -> warnings.add("Scenario " + scenario.label() + ": " + warning));
            envelope.add(dose);
            dvhs.add(dvhsOf.apply(dose));
        }
        List<Histogram> least = dvhsOf.apply(envelope.least());
        List<Histogram> greatest = dvhsOf.apply(envelope.greatest());
        List<Band> bands = IntStream.range(0, solids.size())
                .mapToObj(n -> new Band(
                        solids.get(n), dvhs.stream().map(all -> all.get(n)).toList(), least.get(n), greatest.get(n)))
                .toList();
        return new Robustness(scenarios, bands, envelope.least(), envelope.greatest());
    }

    /** Scenarios repeat a warning with other percentages; the first tells it. */
    private static String gist(String warning) {
        return warning.replaceAll("[0-9]+%", "");
    }

    /** In place. */
    private static Volume scaled(Volume dose, float factor) {
        for (float[] plane : factor == 1 ? new float[0][] : dose.planes()) {
            for (int n = 0; n < plane.length; n++) {
                plane[n] *= factor;
            }
        }
        return dose;
    }
}
