/* The points around each point, by which the leaves of the octree reach into each other. */
#ifndef NEARBY_H
#define NEARBY_H

#include "geometry.h"

enum { SECTORS = 8 };

/* The nearest point in each eighth of a point's tangent plane, or the point itself if there is
 * none within reach. */
struct nearby {
    int in_sector[SECTORS];
};

/* One for each point. A stray point is not joined to the surface. There must be at least one point,
 * and no two equal. The caller frees the result. */
struct nearby *find_nearby(struct pc_points points);

#endif
