package org.gdsdose.provider;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.PatientPosition;
import org.gdsdose.geometry.Pose;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.SourceDistances;
import org.gdsdose.machine.RangeShifter;
import org.gdsdose.patient.CtImage;
import org.gdsdose.physics.Particle;
import org.gdsdose.plan.Beam;
import org.gdsdose.plan.FractionGroup;
import org.gdsdose.plan.Layer;
import org.gdsdose.plan.MetersetUnit;
import org.gdsdose.plan.Plan;
import org.gdsdose.plan.ShifterSetting;
import org.gdsdose.plan.Spots;
import org.gdsdose.plugin.CtVoxels;
import org.gdsdose.plugin.ScannedBeam;
import org.gdsdose.plugin.VoxelGrid;

/** Turns a host's voxels and beams into the engine's, with the checks that their DICOM would get. */
final class HostValues {
    private HostValues() {}

    static CtImage image(CtVoxels ct) {
        VoxelGrid grid = ct.grid();
        double[] z = grid.planeZMm();
        within("The CT's origin", -1e5, 1e5, grid.xMm(), grid.yMm());
        within("The CT's pixel spacing", 0.01, 100, grid.columnStepMm(), grid.rowStepMm());
        within("The CT's count of rows and of columns", 2, 0xFFFF, grid.columns(), grid.rows());
        Refusal.unless(z.length >= 2, "The CT needs two planes or more.");
        within("The CT's z", -1e5, 1e5, z);
        within(
                "The CT's step from plane to plane",
                0.01,
                100,
                IntStream.range(1, z.length).mapToDouble(k -> z[k] - z[k - 1]).toArray());
        Refusal.unless(
                ct.hounsfield().length == z.length
                        && Arrays.stream(ct.hounsfield())
                                .allMatch(plane -> plane.length == (long) grid.columns() * grid.rows()),
                "The CT must have " + z.length + " planes of " + grid.columns() + " x " + grid.rows()
                        + " numbers, as its grid has.");
        Raster raster = Raster.upright(
                grid.xMm(), grid.yMm(), grid.columnStepMm(), grid.rowStepMm(), grid.columns(), grid.rows());
        return new CtImage(new Grid(raster, z.clone()), ct.hounsfield());
    }

    static VoxelGrid gridOf(Grid upright) {
        Raster raster = upright.raster();
        return new VoxelGrid(
                raster.originX(),
                raster.originY(),
                raster.columnStep().getX(),
                raster.rowStep().getY(),
                raster.columns(),
                raster.rows(),
                upright.planeZ());
    }

    static Plan plan(List<ScannedBeam> beams, int fractions) {
        Refusal.unless(!beams.isEmpty() && fractions >= 1, "At least one beam and one fraction are needed.");
        List<Beam> numbered = IntStream.rangeClosed(1, beams.size())
                .mapToObj(number -> Refusal.at(Beam.label(number, ""), () -> beam(number, beams.get(number - 1))))
                .toList();
        return new Plan("", List.of(new FractionGroup(1, fractions, numbered)));
    }

    private static Beam beam(int number, ScannedBeam beam) {
        ScannedBeam.Aim aim = beam.aim();
        Refusal.unless(aim.isocentreMm().length == 3, "an isocentre has three coordinates.");
        within("the isocentre", -1e5, 1e5, aim.isocentreMm());
        within("an angle", -360, 360, aim.gantryDegrees(), aim.couchDegrees());
        within("a source distance", SourceDistances.LEAST_MM, 1e9, aim.sourceXMm(), aim.sourceYMm());
        Pose pose = new Pose(
                PatientPosition.valueOf(aim.position().name()),
                new Vector3D(aim.isocentreMm()),
                aim.gantryDegrees(),
                aim.couchDegrees(),
                0,
                0);
        SourceDistances sources = new SourceDistances(aim.sourceXMm(), aim.sourceYMm());
        List<Layer> layers = beam.layers().stream()
                .map(layer -> layer(pose, sources, layer))
                .filter(layer -> layer.irradiation().total() > 0)
                .toList();
        Refusal.unless(!layers.isEmpty(), "it has no spot with a meterset. Leave it out.");
        return new Beam(
                number,
                "",
                beam.machine(),
                Particle.valueOf(beam.ion().name()),
                beam.unit() == ScannedBeam.Unit.PARTICLES ? MetersetUnit.NP : MetersetUnit.MU,
                sources,
                List.of(),
                layers);
    }

    private static Layer layer(Pose pose, SourceDistances sources, ScannedBeam.EnergyLayer layer) {
        double[] meterset = layer.meterset();
        Refusal.unless(
                layer.xMm().length == meterset.length && layer.yMm().length == meterset.length,
                "a layer needs one x, one y and one meterset for each spot.");
        within("an energy", 1, 1000, layer.energyMevPerU());
        within("a spot's x", -Spots.FARTHEST_MM, Spots.FARTHEST_MM, layer.xMm());
        within("a spot's y", -Spots.FARTHEST_MM, Spots.FARTHEST_MM, layer.yMm());
        within("a meterset", 0, 1e20, meterset);
        UnaryOperator<double[]> delivered = values -> IntStream.range(0, meterset.length)
                .filter(n -> meterset[n] > 0)
                .mapToDouble(n -> values[n])
                .toArray();
        List<ShifterSetting> shifters = List.of();
        ScannedBeam.Shifter shifter = layer.shifter();
        if (shifter != null) {
            within("a range shifter's thickness", 0.01, 1000, shifter.waterEquivalentMm());
            within("a range shifter's distance", 1, sources.farthestDeviceMm(), shifter.distanceMm());
            shifters = List.of(new ShifterSetting(
                    shifter.id(), RangeShifter.IN, shifter.waterEquivalentMm(), shifter.distanceMm()));
        }
        return Layer.scanned(
                pose,
                layer.energyMevPerU(),
                shifters,
                new Spots(delivered.apply(layer.xMm()), delivered.apply(layer.yMm()), delivered.apply(meterset)));
    }

    private static void within(String what, double least, double most, double... values) {
        for (double value : values) {
            if (!(value >= least && value <= most)) {
                throw new Refusal(what + " is " + Decimals.show(value) + ", outside " + Decimals.show(least) + " to "
                        + Decimals.show(most) + ".");
            }
        }
    }
}
