/* One side of the convex hull of a planar set that loses points. Exact. Building it and removing
 * all n points, in any batches, takes O(n log n) time. */
#ifndef HULL_TREE_H
#define HULL_TREE_H

#include "alloc.h"
#include "vec.h"

/* The values are the turn that the side never makes, going from left to right. */
enum side { LOWER = -1, UPPER = 1 };

struct hull_tree;

/* The points must differ, be sorted by x and then y, and outlive the tree. count > 0. */
struct hull_tree *build_hull_tree(const struct vec2 *points, int count, enum side side);
void free_hull_tree(struct hull_tree *tree);

/* Takes out the points of an ascending list. Naming one that is already out does no harm. */
void remove_from_hull(struct hull_tree *tree, const struct pc_ints *points);

/* Sets `chain` to the side's points, from the first point left to the last, with all that lie
 * along its edges. */
void list_hull(struct pc_ints *chain, const struct hull_tree *tree);

#endif
