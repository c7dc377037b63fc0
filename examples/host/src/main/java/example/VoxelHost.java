package example;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.gdsdose.plugin.CtVoxels;
import org.gdsdose.plugin.DosePlugin;
import org.gdsdose.plugin.DoseRefusal;
import org.gdsdose.plugin.Execution;
import org.gdsdose.plugin.ScannedBeam;
import org.gdsdose.plugin.ScannedBeam.Aim;
import org.gdsdose.plugin.ScannedBeam.EnergyLayer;
import org.gdsdose.plugin.ScannedBeam.Ion;
import org.gdsdose.plugin.ScannedBeam.Position;
import org.gdsdose.plugin.ScannedBeam.Unit;
import org.gdsdose.plugin.VoxelDose;
import org.gdsdose.plugin.VoxelGrid;

/** A host that holds voxels and beams: one spot of 100 MeV protons into a cube of water. */
public final class VoxelHost {
    private VoxelHost() {}

    public static void main(String[] args) throws DoseRefusal {
        DosePlugin plugin = ServiceLoader.load(DosePlugin.class).findFirst().orElseThrow();

        double[] planes = IntStream.range(0, 60).mapToDouble(k -> 2 * k - 59).toArray();
        CtVoxels water = new CtVoxels(new VoxelGrid(-59, -59, 2, 2, 60, 60, planes), new short[60][60 * 60]);
        Aim fromAbove = new Aim(Position.HFS, new double[] {0, 0, 0}, 0, 0, 2000, 2000);
        EnergyLayer spot = new EnergyLayer(100, new double[] {0}, new double[] {0}, new double[] {1e9}, null);
        ScannedBeam beam = new ScannedBeam("generic", Ion.PROTON, Unit.PARTICLES, fromAbove, List.of(spot));
        VoxelDose dose =
                plugin.compute(water, List.of(beam), 1, Map.of("dose", "physical"), Execution.onCallingThread());

        float max = 0;
        double depth = 0;
        for (float[] plane : dose.values()) {
            for (int n = 0; n < plane.length; n++) {
                if (plane[n] > max) {
                    max = plane[n];
                    depth = 60
                            + dose.grid().yMm()
                            + n / dose.grid().columns() * dose.grid().rowStepMm();
                }
            }
        }
        System.out.printf(Locale.ROOT, "Bragg peak: %.2f Gy, %.0f mm deep%n", max, depth);
    }
}
