package org.gdsdose.engine;

/** All that one layer brings to the lattice. */
record LayerSource(PencilModel model, DepthTable table, MeanPath path, Fluence fluence) {}
