/* From a first triangulation of the parameters to a good one of the surface. */
#ifndef FINISH_H
#define FINISH_H

#include "alloc.h"
#include "geometry.h"

struct scan {
    struct pc_points points;
    struct vec2 *parameters; /* changed only where triangles would be flipped */
    const uint8_t *pinned;   /* NULL if none are */
    const int *parts;        /* NULL if all are one */
    const uint8_t *caps;     /* the centres of closed parts' caps; NULL if there are none */
};

struct finish {
    bool is_hull;     /* the triangles cover the parameters' convex hull, and need trimming */
    bool flip;        /* improve them by flips in space */
    bool flip_freely; /* even by those that the parameters must be solved again for */
    bool fill_holes;
};

struct faults {
    int flipped; /* triangles that are not anticlockwise in the parameters, caps aside */
    int creases; /* edges at which the surface folds back; counted only for a hull */
};

/* Improves manifold triangles that run anticlockwise in the parameters, but for a few, and returns
 * their corners. */
struct pc_ints finish_mesh(struct faults *faults, const struct scan *scan,
                           struct pc_triangles triangles, struct finish how);

#endif
