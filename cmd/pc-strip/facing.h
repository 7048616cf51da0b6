/* Makes the leaves of an octree face one way, so that a GPU can light them and cull their backs. */
#ifndef FACING_H
#define FACING_H

#include "leaves.h"

/* Turns planes over until overlapping leaves agree. Each connected surface then faces away from
 * its centre, or towards positive z if it is too flat to have an outside. */
void orient_leaves(struct leaves leaves, int point_count);

#endif
