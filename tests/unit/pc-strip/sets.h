/* Seeded planar sets for the tests. The caller frees each. */
#ifndef SETS_H
#define SETS_H

#include "vec.h"

enum set_kind {
    UNIFORM,
    NORMAL,
    GRID,
    TURNED_GRID, /* collinear but for rounding */
    CIRCLE,
    CIRCLES,   /* concentric, with their points on common rays */
    TRIANGLES, /* nested, so that there are as many layers as can be */
    LATTICE,   /* drawn from a few whole numbers, with many duplicates */
    SET_KINDS
};

struct vec2 *make_set(enum set_kind kind, int count, int seed);

#endif
