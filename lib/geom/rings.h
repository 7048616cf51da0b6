/* A mesh as the ordered neighbours of each point, which is how it travels between stages. */
#ifndef PC_RINGS_H
#define PC_RINGS_H

#include "order.h"

/* Each two successive neighbours make a triangle with the point, anticlockwise. So do the last and
 * the first, unless the point is on a rim: there the first neighbour is the next point of the rim.
 * A point with one neighbour is a duplicate of it, or nearly so, and one with none is a stray. */
struct pc_rings {
    struct pc_graph graph;
    const uint8_t *rim;
};

static inline int pc_ring_triangles(struct pc_rings rings, int point)
{
    int degree = pc_degree(rings.graph, point);
    return degree < 2 ? 0 : degree - (rings.rim[point] != 0);
}

/* The point that this one is a duplicate of, or else itself. */
static inline int pc_ring_original(struct pc_rings rings, int point)
{
    struct pc_graph graph = rings.graph;
    return pc_degree(graph, point) == 1 ? graph.targets[graph.starts[point]] : point;
}

/* Whether the rings are those of a manifold mesh: each triangle is in those of all its corners.
 * If any triangles are given, the rings must have exactly those. */
bool pc_rings_agree(struct pc_rings rings, struct pc_triangles triangles);

/* The triangles of rings that agree. The caller frees the corners. */
struct pc_triangles pc_triangles_of_rings(struct pc_rings rings);

/* The rings of any triangles. Where several fans meet in a point, they follow one another. */
struct pc_rings pc_rings_of_triangles(struct pc_triangles triangles, int point_count);

/* Frees what pc_rings_of_triangles returned. */
void pc_free_graph(struct pc_graph graph);
void pc_free_rings(struct pc_rings rings);

#endif
