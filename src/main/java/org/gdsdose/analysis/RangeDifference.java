package org.gdsdose.analysis;

import java.util.Arrays;
import org.gdsdose.geometry.Volume;
import org.gdsdose.plan.Beam;

/**
 * How much deeper the evaluated dose reaches than the reference, along the rays of one beam: the shift of the distal 80%,
 * in millimetres of the patient. In a sum of beams, that is the far edge of the sum's high dose.
 *
 * @param shiftsMm of each ray that ends in an edge on the grid, ascending
 */
public record RangeDifference(Beam beam, double[] shiftsMm) {
    public static RangeDifference of(Beam beam, Volume reference, Volume evaluated) {
        BeamRays rays = BeamRays.of(beam, reference);
        Sampler other = new Sampler(evaluated);
        return new RangeDifference(
                beam,
                rays.rays().stream()
                        .filter(ray -> ray.line().endsInAnEdge())
                        .mapToDouble(ray ->
                                rays.along(ray, other).rangeMm() - ray.line().rangeMm())
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray());
    }

    public int rays() {
        return shiftsMm.length;
    }

    /** NaN with no rays. */
    public double meanMm() {
        return Arrays.stream(shiftsMm).average().orElse(Double.NaN);
    }

    /** NaN with no rays. */
    public double percentileMm(double percent) {
        return rays() == 0 ? Double.NaN : shiftsMm[(int) Math.round(percent / 100 * (rays() - 1))];
    }
}
