package org.gdsdose.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gdsdose.Cases;
import org.gdsdose.Cli;
import org.gdsdose.Export;
import org.gdsdose.geometry.PatientPosition;
import org.gdsdose.geometry.Pose;
import org.gdsdose.geometry.Volume;
import org.gdsdose.patient.Patient;
import org.gdsdose.plan.Plan;
import org.gdsdose.plan.ShifterSetting;
import org.gdsdose.plugin.CtVoxels;
import org.gdsdose.plugin.DosePlugin;
import org.gdsdose.plugin.DoseRefusal;
import org.gdsdose.plugin.Execution;
import org.gdsdose.plugin.Quantity;
import org.gdsdose.plugin.ScannedBeam;
import org.gdsdose.plugin.ScannedBeam.Aim;
import org.gdsdose.plugin.ScannedBeam.EnergyLayer;
import org.gdsdose.plugin.VoxelDose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostValuesTest {
    private final DosePlugin plugin = new GdsDosePlugin();
    private final Patient patient =
            Cases.patient(Export.ISOCENTRE, 34, 4, p -> p.getNormInf() > 60 ? -1000 : p.getX() > 10 ? 600 : 0);
    private final CtVoxels ct =
            new CtVoxels(HostValues.gridOf(patient.ct().grid()), patient.ct().hu());
    private final Aim aim = new Aim(ScannedBeam.Position.FFP, Export.ISOCENTRE.toArray(), 70, 20, 2000, 2560);

    private VoxelDose compute(CtVoxels voxels, Map<String, ?> settings, EnergyLayer layer) throws DoseRefusal {
        ScannedBeam beam =
                new ScannedBeam("generic", ScannedBeam.Ion.PROTON, ScannedBeam.Unit.PARTICLES, aim, List.of(layer));
        return plugin.compute(voxels, List.of(beam), 3, settings, Execution.onCallingThread());
    }

    private static EnergyLayer layer(double x, double meterset) {
        return new EnergyLayer(
                120,
                new double[] {x, 5},
                new double[] {10, 5},
                new double[] {meterset, 0},
                new ScannedBeam.Shifter("RS", 30, 200));
    }

    @Test
    void valuesGiveTheDoseOfTheirDicom(@TempDir Path folder) throws DoseRefusal {
        Pose pose = new Pose(PatientPosition.FFP, Export.ISOCENTRE, 70, 20, 0, 0);
        Plan plan = Cases.plan(
                3,
                Cases.beam(
                        1,
                        Export.SOURCES,
                        Cases.spot(pose, 120, 20, 10, 1e9, new ShifterSetting("RS", "IN", 30.0, 200))));
        Volume expected = Cli.dose(Cli.file(
                Cli.compute(folder.resolve("out"), new Export("values", patient, plan).saveIn(folder.resolve("in"))),
                0));
        VoxelDose dose = compute(ct, Map.of(), layer(20, 1e9));
        assertThat(dose.quantity()).isEqualTo(Quantity.EFFECTIVE_GY);
        assertThat(dose.grid()).usingRecursiveComparison().isEqualTo(HostValues.gridOf(expected.grid()));
        assertThat(Cases.worstDifference(expected, new Volume(expected.grid(), dose.values())))
                .isLessThan(1e-5);
    }

    @Test
    void badValuesAreRefused() {
        assertThatThrownBy(() -> compute(ct, Map.of(), layer(Double.NaN, 1e9)))
                .isInstanceOf(DoseRefusal.class)
                .hasMessageContainingAll("beam 1", "NaN");
        assertThatThrownBy(() -> compute(ct, Map.of(), layer(0, -1))).hasMessageContaining("meterset is -1");
        assertThatThrownBy(() -> compute(ct, Map.of(), layer(0, 0))).hasMessageContaining("no spot");
        assertThatThrownBy(() -> compute(ct, Map.of("let", true), layer(0, 1))).hasMessageContaining("does not apply");
        assertThatThrownBy(() -> compute(new CtVoxels(ct.grid(), new short[34][10]), Map.of(), layer(0, 1)))
                .hasMessageContaining("34 planes of 34 x 34");
        ct.grid().planeZMm()[3] = 0;
        assertThatThrownBy(() -> compute(ct, Map.of(), layer(0, 1))).hasMessageContaining("from plane to plane");
    }
}
