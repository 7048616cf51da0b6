/* Triangle strips as a GPU draws them: each index makes a triangle with the two before it, every
 * second triangle is reversed, and those that name a point twice are skipped. */
#ifndef STRIPS_H
#define STRIPS_H

#include "alloc.h"

enum { RESTART = -1 };

/* Start it as {0}, and free `indices.items`. */
struct strips {
    struct pc_ints indices; /* RESTART lies between strips, and at neither end */
    int64_t open;           /* how many indices the last strip has; 0 if it is finished */
};

/* Adds a triangle of three different points, keeping its winding. That takes one index if it lies
 * across the open strip's last edge, two if the strip has to swap to its other free edge, and
 * otherwise a new strip. */
void add_triangle(struct strips *strips, int a, int b, int c);

/* Makes the next triangle start a new strip. */
void finish_strip(struct strips *strips);

/* The corners of the triangles that the strips draw, in order. The caller frees the items. */
struct pc_ints draw_strips(const struct strips *strips);

#endif
