package org.gdsdose.engine;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** What a field's rays say of the voxels of one row of the dose grid, one voxel at a time. */
final class VoxelProbe {
    private final WaterDepth depth;
    private final Lattice lattice;
    private final Shaping shaping;
    private final LatticeLine line;
    private float plane;
    private float column;
    private float row;
    private int ray;
    private float across;
    private float down;

    VoxelProbe(Transport transport, Vector3D start, Vector3D step, int count) {
        depth = transport.depth();
        lattice = depth.lattice();
        shaping = transport.field().shaping();
        line = new LatticeLine(lattice, depth.s(0), depth.planes(), start, step, count, 0);
    }

    /** Each collimator's signed distance on the lattice, for {@link #insideMm}. */
    static List<float[]> edgeDistances(Transport transport) {
        List<Shaping.Edge> edges = transport.field().shaping().edges();
        return transport
                .workers()
                .map(
                        edges.size(),
                        n -> edges.get(n)
                                .outline()
                                .signedDistance(transport.depth().lattice().raster()));
    }

    /** False if the voxel is off the lattice. */
    boolean find(int n) {
        if (n < line.first || n >= line.end) {
            return false;
        }
        plane = line.plane(n);
        column = line.column(n);
        row = line.row(n);
        ray = ((int) row) * lattice.columns() + (int) column;
        across = column - (int) column;
        down = row - (int) row;
        return true;
    }

    double s() {
        return depth.s(0) + plane * lattice.stepMm();
    }

    int plane() {
        return (int) (plane + 0.5f);
    }

    double u() {
        return lattice.firstU() + column * lattice.pitchMm();
    }

    double v() {
        return lattice.firstV() + row * lattice.pitchMm();
    }

    /** The compensator is read on the voxel's own ray, so that its steps stay sharp. */
    float depthMm() {
        int face = plane();
        float before = at(depth.before(face));
        float smooth = before + (plane + 0.5f - face) * (at(depth.before(face + 1)) - before);
        return shaping.compensators().isEmpty()
                ? smooth
                : Math.max(0, smooth - at(depth.compensated())) + (float) shaping.wetAt(u(), v());
    }

    float moment() {
        return at(depth.moment(plane()));
    }

    /** The distance from a collimator's geometric edge in the voxel's plane, positive within the field. */
    float insideMm(float[] edgeDistance) {
        return at(edgeDistance)
                * (float) (lattice.fan().sources().scaleX(s())
                        + lattice.fan().sources().scaleY(s()))
                / 2;
    }

    float particlesPerCell(Fluence fluence) {
        Fluence.Mix mix = fluence.in(plane());
        float first = at(mix.first().particles());
        return first + mix.share(plane()) * (at(mix.second().particles()) - first);
    }

    /** Turns particles per cell × depth dose into Gy. */
    float grayPerUnit() {
        return (float) (PencilModel.GY_MM2_PER_MEV_CM2_PER_G / lattice.cellArea(s()));
    }

    private float at(float[] map) {
        return LatticeLine.bilinear(map, ray, lattice.columns(), across, down);
    }
}
