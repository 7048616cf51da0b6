/* Strips straight from a bare cloud in space. */
#ifndef OCTREE_H
#define OCTREE_H

#include "geometry.h"
#include "strips.h"

/* Peels each leaf of an octree in its own plane; leaves.h says what `depth` does. The leaves
 * overlap, so the strips cover the surface without cracks but are not a manifold mesh. Of equal
 * points the first is used. Points of a negative part are left out; `parts` may be NULL. */
struct strips peel_octree(struct pc_points points, const int *parts, int depth);

#endif
