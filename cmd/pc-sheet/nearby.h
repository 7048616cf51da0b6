/* The triangles near a box, in a mesh that keeps changing. They are found through their corners, in
 * the tree of points, which is told how far each point's edges reach. */
#ifndef NEARBY_H
#define NEARBY_H

#include "steps.h"

struct locator {
    const struct pc_mesh *mesh;
    const struct tree *tree;
    float *reaches,
        *node_reaches; /* at least the longest edge at each point, and below each node */
};

/* `is_grown` marks the points that have more than the triangles of the core. */
struct locator make_locator(const struct pc_mesh *mesh, const struct survey *survey,
                            const bool *is_grown);
void free_locator(struct locator *locator);

/* To be called after a point has got new edges. */
void note_edges(struct locator *locator, int point);

/* Start it as {0}, and free the items. */
struct nearby {
    struct candidate {
        struct pc_box box;
        int triangle;
        int crossings; /* with the other candidates; -1 until they are counted */
    } * items;
    int64_t count, capacity;
};

/* Lists the triangles whose boxes meet this one. */
void find_nearby(struct nearby *nearby, const struct locator *locator, struct pc_box box);

static inline struct pc_box box_of_triangle(const struct vec3 *at, const int corners[3])
{
    struct pc_box box = {at[corners[0]], at[corners[0]]};
    pc_grow_box(&box, at[corners[1]]);
    pc_grow_box(&box, at[corners[2]]);
    return box;
}

static inline bool boxes_meet(const struct pc_box *a, const struct pc_box *b)
{
    return (a->low.x <= b->high.x) & (b->low.x <= a->high.x) & (a->low.y <= b->high.y) &
           (b->low.y <= a->high.y) & (a->low.z <= b->high.z) & (b->low.z <= a->high.z);
}

#endif
