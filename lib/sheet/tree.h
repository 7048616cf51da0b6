/* A k-d tree that hands out all the points near a whole leaf at once. The stars of a leaf's points
 * share that one search, which FLANN's interface cannot do. */
#ifndef PC_SHEET_TREE_H
#define PC_SHEET_TREE_H

#include "../alloc.h"
#include "../box.h"
#include "../geometry.h"

/* As many floats as the widest vector register holds. Leaves come out at about two thirds of it. */
enum { PC_LARGEST_LEAF = 16 };

struct pc_node {
    struct pc_box box;
    int first, count; /* its points */
    int after;        /* the first node that is not below it; its first child is the next node */
};

struct pc_tree {
    const struct vec3 *points;
    struct pc_node *nodes;
    struct pc_ints leaves;
    int node_count;
};

/* Reorders the points, and `labels` with them, so that each node's are adjacent. */
struct pc_tree pc_build_tree(struct vec3 *points, int *labels, int count);
void pc_free_tree(struct pc_tree *tree);

/* Makes the boxes fit again after the points have moved a little. */
void pc_refit_tree(struct pc_tree *tree);

/* Lists the points within `radius` of a box, and returns their count; or returns -1 if there may be
 * more than `most`. */
int pc_points_near(int *found, int most, const struct pc_tree *tree, struct pc_box box,
                   double radius);

/* Whether a ball holds no point. */
bool pc_is_empty(const struct pc_tree *tree, struct vec3 centre, double radius);

#endif
