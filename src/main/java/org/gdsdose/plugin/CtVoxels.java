package org.gdsdose.plugin;

/**
 * A CT with no structures: all that it shows is in the beams' way, so the host first applies its contours and materials.
 *
 * @param hounsfield one array per plane, row after row
 */
public record CtVoxels(VoxelGrid grid, short[][] hounsfield) {}
