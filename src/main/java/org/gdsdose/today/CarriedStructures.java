package org.gdsdose.today;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.gdsdose.analysis.Slab;
import org.gdsdose.analysis.Solid;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.engine.Workers;
import org.gdsdose.geometry.Grid;
import org.gdsdose.patient.Contour;
import org.gdsdose.patient.Patient;
import org.gdsdose.patient.Structure;

/** Carries the structures that change the dose to the planes of another CT. They keep their place and their shape. */
public final class CarriedStructures {
    private CarriedStructures() {}

    /**
     * The external contour grows to take in the tissue that it would cut off.
     *
     * @param planned holds the other CT, with the structures as they were drawn
     * @param set all that were drawn, which tell how thick the planning CT's slices are
     */
    public static Patient onto(Patient planned, List<Structure> set, Workers workers, Warnings warnings) {
        Grid grid = planned.ct().grid();
        List<Structure> carried = new ArrayList<>();
        for (Structure structure : planned.structures()) {
            List<Solid> solid = Solid.of(List.of(structure), set, grid, warnings);
            carried.add(solid.isEmpty() ? structure : resliced(solid.get(0), grid, warnings));
        }
        if (carried.stream().anyMatch(structure -> structure.override() != null)) {
            warnings.add("Structures with materials stay where they were planned, and hide what this CT shows there.");
        }
        return new BodyGrowth(new Patient(planned.ct(), planned.calibration(), carried)).grown(workers, warnings);
    }

    /** Each plane takes the contours of the planning slice that it lies in. */
    private static Structure resliced(Solid solid, Grid grid, Warnings warnings) {
        Structure structure = solid.structure();
        List<Slab> slabs = solid.slabs();
        NavigableMap<Integer, Slab> byPlane = new TreeMap<>();
        for (Slab slab : slabs) {
            for (int plane = 0; plane < grid.planes(); plane++) {
                // Rounding must leave no plane between two slabs.
                if (grid.planeZ()[plane] >= slab.lowZ() - 1e-6 && grid.planeZ()[plane] < slab.highZ()) {
                    byPlane.put(plane, slab);
                }
            }
        }
        if (byPlane.isEmpty()) {
            // What is thinner than a slice must not vanish.
            slabs.forEach(slab -> byPlane.put(grid.planeAt((slab.lowZ() + slab.highZ()) / 2), slab));
            byPlane.remove(-1);
        }
        Refusal.unless(
                !byPlane.isEmpty() || !structure.isExternal(),
                structure.label() + " lies wholly outside the chosen CT. Check the registration.");
        if (grid.planeAt(middle(slabs.get(0))) < 0 || grid.planeAt(middle(slabs.get(slabs.size() - 1))) < 0) {
            warnings.add(
                    structure.label() + " reaches beyond the ends of this CT. There is no matter and no dose there.");
        }
        List<Contour> contours = new ArrayList<>();
        byPlane.forEach((plane, slab) ->
                slab.outline().polygons().forEach(xy -> contours.add(new Contour(grid.planeZ()[plane], xy))));
        return withContours(structure, contours);
    }

    private static double middle(Slab slab) {
        return (slab.lowZ() + slab.highZ()) / 2;
    }

    static Structure withContours(Structure structure, List<Contour> contours) {
        return new Structure(structure.number(), structure.name(), structure.type(), contours, structure.override());
    }
}
