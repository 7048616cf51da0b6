/* A mesh that grows over the points, and the choice of the next triangle at its border. */
#ifndef PC_SHEET_FRONT_H
#define PC_SHEET_FRONT_H

#include "../mesh.h"
#include "star.h"

enum { PC_DOUBTS = 48 };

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

/* Whether a triangle is small enough, for the sampling around it, to be surface. */
bool pc_is_modest(const struct pc_front *front, int a, int b, int c);

/* The best triangle beyond the border edge that leaves `point`. */
struct pc_proposal pc_propose(const struct pc_front *front, int point);

/* Grows a manifold mesh over the points, into an empty `mesh`. */
void pc_grow_sheet(struct pc_mesh *mesh, const struct pc_star *stars, const float *sizes);

/* Fills the gaps that are too small to be holes, and takes in the points left near the mesh. */
void pc_mend_sheet(struct pc_mesh *mesh, const struct pc_star *stars, const float *sizes);

/* For each point, whether its part must be turned over to face the right way. `normals` may be
 * NULL; that of point i is normals[rows[i]]. The caller frees the result. */
bool *pc_find_reversed(const struct pc_mesh *mesh, const struct vec3 *normals, const int *rows);

#endif
