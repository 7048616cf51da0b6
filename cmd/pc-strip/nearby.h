/* The points around each point, by which the leaves of the octree reach into each other. */
#ifndef NEARBY_H
#define NEARBY_H

#include "geometry.h"

/* Row i lists `width` points near point i. A place that is not used holds i itself. */
struct nearby {
    int *points;
    int width;
};

static inline int *nearby_row(struct nearby nearby, int point)
{
    return nearby.points + (int64_t)point * nearby.width;
}

/* Enough nearest points to reach from one scan line to the next. A stray point is not joined to the
 * surface. There must be at least one point, and no two equal. The caller frees `points`. */
struct nearby find_nearby(struct pc_points points);

#endif
