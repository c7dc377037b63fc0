package org.gdsdose.engine;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.geometry.Box;

/**
 * The broad-beam algorithm, the paper's equation 1: the depth dose at a voxel's own depth, times an error function of its
 * distance from each collimator's edge. For spots, their summed Gaussians take the place of the flat field.
 */
final class BroadBeamDose implements FieldDose {
    private final Transport transport;
    private final List<DepthTable> tables;
    private final List<Fluence> fluences;
    private final List<Shaping.Edge> edges;
    private final List<float[]> distances;

    BroadBeamDose(Transport transport, Channel channel) {
        this.transport = transport;
        tables = transport.tables(channel);
        edges = transport.field().shaping().edges();
        distances = VoxelProbe.edgeDistances(transport);
        WaterDepth depth = transport.depth();
        List<MeanPath> paths = transport.paths();
        fluences = transport.workers().map(tables.size(), n -> {
            PencilModel layer = transport.layers().get(n);
            return Fluence.of(layer, paths.get(n).unspread(layer, depth), depth, null);
        });
    }

    @Override
    public Box bounds() {
        return transport.depth().bounds(0);
    }

    @Override
    public void addAlong(Vector3D start, Vector3D step, int count, float[] target, int at) {
        VoxelProbe voxel = new VoxelProbe(transport, start, step, count);
        for (int n = 0; n < count; n++) {
            if (voxel.find(n)) {
                float depth = voxel.depthMm();
                float dose = 0;
                for (int layer = 0; layer < tables.size(); layer++) {
                    float depthDose = voxel.plane() < fluences.get(layer).planes()
                            ? tables.get(layer).core(depth, depth)
                            : 0;
                    if (depthDose > 0) {
                        dose += depthDose * voxel.particlesPerCell(fluences.get(layer)) * penumbra(voxel, layer, depth);
                    }
                }
                target[at + n] += dose * voxel.grayPerUnit();
            }
        }
    }

    private float penumbra(VoxelProbe voxel, int layer, float depth) {
        float share = 1;
        for (int e = 0; e < edges.size(); e++) {
            double variance = tables.get(layer).variance(depth, voxel.moment())
                    + transport
                            .layers()
                            .get(layer)
                            .edgeVarianceAt(voxel.s(), edges.get(e).distanceMm());
            share *= Normal.below(voxel.insideMm(distances.get(e)) / (float) Math.sqrt(variance + 1e-6));
        }
        return share;
    }
}
