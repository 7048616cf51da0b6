/* The steps from stars to a finished sheet, in their order. */
#ifndef PC_SHEET_STEPS_H
#define PC_SHEET_STEPS_H

#include "../mesh.h"
#include "star.h"

/* What is known of the points before there is a mesh. */
struct pc_survey {
    const struct pc_tree *tree;
    const struct pc_star *stars;
    const float *sizes;
};

/* Grows manifold parts over the points, into an empty mesh. */
void pc_grow_sheet(struct pc_mesh *mesh, const struct pc_survey *survey);

/* Removes the scraps that have grown in among the points of a larger part. Returns the part of each
 * point that is still in one, numbered from 0, and sets `part_count`. The caller frees the result.
 */
int *pc_remove_scraps(int *part_count, struct pc_mesh *mesh, const struct pc_survey *survey);

/* Fills the loops of the border that are neither an outline nor a hole. */
void pc_fill_gaps(struct pc_mesh *mesh, const struct pc_survey *survey, const int *parts,
                  int part_count);

/* Takes in the unused points that lie near the mesh, and gives them their part. */
void pc_take_in_leftovers(struct pc_mesh *mesh, const struct pc_survey *survey, int *parts);

/* For each part, whether it must be turned over to face the right way. `normals` may be NULL; that
 * of point i is normals[rows[i]]. The caller frees the result. */
bool *pc_find_reversed(const struct pc_mesh *mesh, const int *parts, int part_count,
                       const struct vec3 *normals, const int *rows);

#endif
