/* Shortest paths along a mesh's edges (Dijkstra 1959). */
#ifndef PATHS_H
#define PATHS_H

#include "geom/heap.h"
#include "surface.h"

struct search {
    const struct pc_mesh *mesh;
    double *distance; /* for each point; infinite until it is reached */
    int *via;         /* a half-edge of the edge by which it was reached; -1 for a source */
    struct pc_heap queue;
    struct pc_ints reached;
    struct pc_ints edges; /* of the point that was settled last, a half-edge of each */
};

/* The mesh must not grow while the search is open. */
struct search open_search(const struct pc_mesh *mesh);
void close_search(struct search *search);

/* Forgets all sources and paths, in the time that it took to find them. */
void reset_search(struct search *search);

/* Records a way to a point if it is the shortest so far, and says whether it was. */
bool reach(struct search *search, int point, int via, double distance);

/* The nearest point that is not yet settled, or -1. The caller goes on along `edges`. */
int settle_next(struct search *search);

/* Settles the next point if it is within a distance along the edges, and goes on from it; or -1. */
int settle_within(struct search *search, double radius);

/* Goes on, with a cost for each half-edge, until it settles a goal, which it returns. `is_goal` may
 * be NULL. -1 if there is none left to reach. */
int spread(struct search *search, const double *costs, const bool *is_goal);

/* A finished search: each point's cheapest path from the border. */
struct search search_inwards(const struct pc_mesh *mesh, const double *costs);

static inline int other_end(const struct pc_mesh *mesh, int half_edge, int point)
{
    return mesh->corners[half_edge] == point ? pc_head(mesh, half_edge) : mesh->corners[half_edge];
}

/* The point before one on its path, or -1 for a source. */
static inline int point_before(const struct search *search, int point)
{
    return search->via[point] < 0 ? -1 : other_end(search->mesh, search->via[point], point);
}

/* Makes the path to a point a seam, and returns its source. The search may have been on the
 * surface's opening. */
int cut_path(struct surface *surface, const struct search *search, int point);

/* How much of a crease an edge is: 0 on a smooth surface or the boundary, 1 if it is sharp. */
double sharpness(const struct pc_mesh *mesh, int half_edge);

/* What a seam costs, beside its length, where it lies on a sharp crease. */
#define CREASE_COST 0.5

/* For each half-edge, the cost of a seam along it. The boundary is free. The caller frees it. */
double *price_edges(const struct pc_mesh *mesh);

#endif
