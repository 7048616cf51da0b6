/* Seeded samples of a shape. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "shapes.h"

enum sampling { SAMPLING_RANDOM, SAMPLING_GRID, SAMPLING_LINES, SAMPLING_UNEVEN };

struct request {
    const struct shape *shape;
    enum sampling sampling; /* a curve has no lines */
    int count, seed;
    double noise; /* the standard deviation on each axis, as a share of the mean spacing */
};

/* The caller frees both arrays. */
struct sample {
    double *coordinates;
    struct vec2 *parameters;
    int count;
};

/* Points in random order: as many as requested, except that a surface's grid or lines may only
 * come close. The noise changes neither the parameters nor the order. */
struct sample sample_shape(struct request request);

#endif
