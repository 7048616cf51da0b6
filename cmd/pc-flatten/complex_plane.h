/* Vectors in the plane as complex numbers. */
#ifndef COMPLEX_PLANE_H
#define COMPLEX_PLANE_H

#include "vec.h"

static inline struct vec2 complex_product(struct vec2 a, struct vec2 b)
{
    return (struct vec2){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

static inline struct vec2 conjugate(struct vec2 a)
{
    return (struct vec2){a.x, -a.y};
}

static inline struct vec2 quarter_turn(struct vec2 a)
{
    return (struct vec2){-a.y, a.x};
}

/* The vector must not be zero. */
static inline struct vec2 direction_of(struct vec2 a)
{
    return vec2_scale(a, 1 / vec2_length(a));
}

#endif
