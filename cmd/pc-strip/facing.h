/* Makes the leaves of an octree face one way, so that a GPU can light them and cull their backs. */
#ifndef FACING_H
#define FACING_H

#include "leaves.h"

/* Turns planes over until overlapping leaves agree. Each connected surface then faces away from
 * its centre, or up the z axis if it is more a terrain than a solid. */
void orient_leaves(struct leaves leaves, int point_count);

#endif
