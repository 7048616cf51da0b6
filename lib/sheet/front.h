/* A mesh that grows over the points, and the choice of the next triangle at its border. */
#ifndef PC_SHEET_FRONT_H
#define PC_SHEET_FRONT_H

#include "../mesh.h"
#include "star.h"

/* Doubt rises with the bend, by one for about seven degrees, and by PC_SEARCH_DOUBT if the stars do
 * not agree. */
enum { PC_BEND_DOUBTS = 16, PC_SEARCH_DOUBT = 6, PC_DOUBTS = PC_BEND_DOUBTS + PC_SEARCH_DOUBT + 1 };

struct pc_front {
    struct pc_mesh *mesh;
    const struct pc_star *stars;
    const float *sizes;
    int *before; /* for each border point, the one before it */
};

/* The triangle proposed beyond a border edge. */
struct pc_proposal {
    int apex;  /* -1 if there is none */
    int doubt; /* from 0 to PC_DOUBTS - 1 */
};

static inline int pc_after(const struct pc_front *front, int point)
{
    return pc_head(front->mesh, front->mesh->leaving[point]);
}

/* Whether an edge, or a triangle, is small enough for the sampling around it to be surface. */
bool pc_is_short(const struct pc_front *front, int a, int b);
bool pc_is_modest(const struct pc_front *front, int a, int b, int c);

/* The best triangle beyond the border edge that leaves `point`. A search is costly and often made
 * needless by other triangles, so if `doubt` allows none, its result is only said to be in more. */
struct pc_proposal pc_propose(const struct pc_front *front, int point, int doubt);

/* The border edge at `apex` whose own proposal, with the triangle from the edge that leaves `a` to
 * `apex`, would make a bridge; or -1. */
int pc_facing_edge(const struct pc_front *front, int a, int apex);

struct pc_bridge {
    int point, apex, facing; /* as above; `facing` is -1 if there is no bridge */
};

/* Where the loop through `start` must be joined to another. `loops` names each border point's. */
struct pc_bridge pc_find_seam(const struct pc_front *front, const int *loops, int start,
                              const struct pc_tree *tree);

/* Turns parts over as need be, so that those which touch can be joined. Returns pairs of border
 * edges to bridge, which leave no two of them apart and make no handle. */
struct pc_ints pc_plan_joints(struct pc_front *front);

#endif
