package org.gdsdose.engine;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.geometry.Fan;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Raster;
import org.gdsdose.geometry.VoxelWalk;

/**
 * Terma on the dose grid, in Gy.
 *
 * @param timesVariance terma × σt², summed over layers and spots, so that the ratio is the dose-weighted σt²
 */
record GridTerma(float[][] terma, float[][] timesVariance) {
    private static GridTerma empty(Grid grid) {
        return new GridTerma(
                new float[grid.planes()][grid.raster().size()],
                new float[grid.planes()][grid.raster().size()]);
    }

    private void add(int plane, int pixel, double amount, double variance) {
        terma[plane][pixel] += (float) amount;
        timesVariance[plane][pixel] += (float) (amount * variance);
    }

    /** The paper's equation 4: the broad-beam dose within the field. A voxel on its edge has its share. */
    static GridTerma collimated(Transport transport, Channel channel, Grid grid) {
        GridTerma result = empty(grid);
        Raster raster = grid.raster();
        List<DepthTable> tables = transport.tables(channel);
        List<Fluence> fluences = transport.fluences();
        List<Shaping.Edge> edges = transport.field().shaping().edges();
        List<float[]> distances = VoxelProbe.edgeDistances(transport);
        float voxelMm = (float)
                Math.cbrt(raster.columnStep().getNorm() * raster.rowStep().getNorm() * (grid.faceZ(1) - grid.faceZ(0)));
        double cell = transport.depth().lattice().cellArea(0);
        transport.workers().forEach(grid.planes(), plane -> {
            for (int row = 0; row < raster.rows(); row++) {
                VoxelProbe voxel = new VoxelProbe(
                        transport, raster.point(0, row, grid.planeZ()[plane]), raster.columnStep(), raster.columns());
                for (int column = 0; column < raster.columns(); column++) {
                    if (!voxel.find(column)) {
                        continue;
                    }
                    // The edge that is nearest gives the penumbra.
                    int nearest = 0;
                    for (int e = 1; e < edges.size(); e++) {
                        nearest =
                                voxel.insideMm(distances.get(e)) < voxel.insideMm(distances.get(nearest)) ? e : nearest;
                    }
                    float inField = Math.min(1, 0.5f + voxel.insideMm(distances.get(nearest)) / voxelMm);
                    if (inField <= -0.5f) {
                        continue;
                    }
                    float depth = voxel.depthMm();
                    for (int n = 0; n < tables.size(); n++) {
                        PencilModel layer = transport.layers().get(n);
                        if (voxel.plane() < fluences.get(n).planes()) {
                            boolean broad = layer.pencils().isBroad();
                            // Spots have been cut on the lattice already.
                            double particles = broad
                                    ? Math.max(0, inField) * layer.pencils().particles() * cell
                                    : voxel.particlesPerCell(fluences.get(n));
                            double inAir = broad
                                    ? layer.edgeVarianceAt(
                                            voxel.s(), edges.get(nearest).distanceMm())
                                    : -transport.paths().get(n).shiftMm2(voxel.plane());
                            result.add(
                                    plane,
                                    row * raster.columns() + column,
                                    particles * tables.get(n).core(depth, depth) * voxel.grayPerUnit(),
                                    inAir + tables.get(n).variance(depth, voxel.moment()));
                        }
                    }
                }
            }
        });
        return result;
    }

    /** The paper's Applicability section: each spot leaves, in each voxel on its axis, the energy that it loses there. */
    static GridTerma ofSpots(Transport transport, Channel channel, Grid grid, int gaussian) {
        GridTerma result = empty(grid);
        List<DepthTable> tables = transport.tables(channel);
        for (int n = 0; n < tables.size(); n++) {
            PencilModel layer = transport.layers().get(n);
            if (gaussian < layer.spot().size()) {
                for (Pencil pencil : Pencil.ofSpots(transport, layer, tables.get(n))) {
                    result.addAxis(
                            pencil,
                            layer.spot().get(gaussian),
                            transport.field().fan(),
                            grid);
                }
            }
        }
        return result;
    }

    private void addAxis(Pencil pencil, PencilModel.Gaussian gaussian, Fan fan, Grid grid) {
        Vector3D slope = fan.slope(pencil.u(), pencil.v());
        VoxelWalk walk =
                new VoxelWalk(grid, fan.point(pencil.u(), pencil.v(), 0), slope, pencil.firstS(), pencil.lastS());
        double pixelArea =
                grid.raster().columnStep().getNorm() * grid.raster().rowStep().getNorm();
        double from = walk.entry();
        for (boolean inside = !walk.misses(); inside; inside = walk.advance()) {
            double to = walk.leaving();
            double volume = pixelArea * (grid.faceZ(walk.plane() + 1) - grid.faceZ(walk.plane()));
            int pieces = (int) Math.ceil(2 * (to - from) / pencil.stepMm());
            for (int piece = 0; piece < pieces; piece++) {
                double s = from + (piece + 0.5) * (to - from) / pieces;
                add(
                        walk.plane(),
                        walk.pixel(),
                        gaussian.weight() * pencil.grayMm2At(s) * slope.getNorm() * (to - from) / pieces / volume,
                        (gaussian.x().varianceAt(s) + gaussian.y().varianceAt(s)) / 2 + pencil.varianceAt(s));
            }
            from = to;
        }
    }
}
