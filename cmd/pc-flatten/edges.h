/* A mesh's edges as a graph, and the size of its loops. */
#ifndef EDGES_H
#define EDGES_H

#include "geometry.h"

/* Links each point to those that it shares an edge with. */
struct pc_graph link_edges(struct pc_triangles triangles, const int *twins, int point_count);
void free_links(struct pc_graph graph);

/* How far a loop reaches from the mean of its points. */
double find_radius(const struct vec3 *points, const int *loop, int length);

#endif
