/* Parametric surfaces over the unit square, and curves over the unit interval. */
#ifndef SHAPES_H
#define SHAPES_H

#include "vec.h"

#include <stdbool.h>

enum { SHAPE_COUNT = 16, MOST_AXES = 5 };

/* Either `surface` or `curve` is set. */
struct shape {
    const char *name;
    struct vec3 (*surface)(double u, double v);
    bool (*contains)(double u, double v); /* NULL if the whole square is used */
    void (*curve)(double *point, double u);
    int extra_axes;        /* of a curve, beyond x, y and z */
    bool inset_u, inset_v; /* a grid stays half a step from the ends: a seam, pole or tip */
};

extern const struct shape shapes[SHAPE_COUNT];

static inline int shape_dimension(const struct shape *shape)
{
    return 3 + shape->extra_axes;
}

/* Writes all of the coordinates of the point at (u, v). A curve ignores v. */
void evaluate_shape(double *point, const struct shape *shape, struct vec2 parameters);

#endif
