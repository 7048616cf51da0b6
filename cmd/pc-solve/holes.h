/* Equations in which the holes of a mesh are filled. */
#ifndef HOLES_H
#define HOLES_H

#include "geom/mesh.h"
#include "system.h"

struct weighted_links {
    struct pc_graph graph;
    double *weights;
};

/* Whether some free point is on a rim. `rim` may be NULL. */
bool has_holes(const struct problem *problem, const uint8_t *rim);

/* The problem's links, which are rings, with those of each free rim closed by triangles across its
 * hole. The closed rings get mean value weights, and all others keep theirs. */
struct weighted_links link_across_holes(const struct problem *problem, const uint8_t *rim,
                                        struct pc_points points);
void free_weighted_links(struct weighted_links *links);

/* The triangles in the fan round a point: for an inner point, its neighbours. */
int ring_size(const struct pc_mesh *mesh, int point);

/* The `count` neighbours of an inner point, and their mean value weights. */
void weigh_mesh_ring(int *targets, double *weights, int count, const struct pc_mesh *mesh,
                     int point);

#endif
