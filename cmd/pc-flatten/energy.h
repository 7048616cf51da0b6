/* The cost of drawing a triangle of the surface as a given triangle in the plane. */
#ifndef ENERGY_H
#define ENERGY_H

#include "cholesky.h"

enum method { KEEP_LENGTHS, KEEP_ANGLES };

/* A triangle's true shape: in a frame of its own, the gradients of the linear functions that are 1
 * at one corner and 0 at the others. */
struct shape {
    struct vec2 gradients[3];
    double weight; /* how much it counts: as a rule, its area */
};

/* How far the map from a shape to a drawing stretches it at most and at least. `least` is not
 * positive if the drawing is flipped. */
struct stretch {
    double most, least;
};

/* The energy's gradient, and the makings of a positive semi-definite version of its Hessian. */
struct derivatives {
    struct vec2 gradient[3];
    struct vec2 grow[3], shear[3];
    double grow_grow, grow_shear, shear_shear, turn, swivel;
};

/* The corners belong to a piece, whose size is about 1. A triangle without area is given some. */
struct shape measure_shape(const struct vec3 corners[3]);

static inline double area_of(const struct shape *shape)
{
    return 0.5 / vec2_cross(shape->gradients[1], shape->gradients[2]);
}

/* The side opposite a corner, as a vector that runs anticlockwise. */
struct vec2 side_of(const struct shape *shape, int opposite);

struct stretch measure_stretch(const struct shape *shape, const struct vec2 drawn[3]);

/* The angle by which a move of the corners turns a drawing, to first order. */
double measure_turn(const struct shape *shape, const struct vec2 drawn[3],
                    const struct vec2 move[3]);

/* Zero for a congruent drawing, and infinite for a flipped one. */
double triangle_energy(enum method method, const struct shape *shape, const struct vec2 drawn[3]);

/* The drawing must not be flipped. */
struct derivatives differentiate(enum method method, const struct shape *shape,
                                 const struct vec2 drawn[3]);
struct block hessian_block(const struct derivatives *derivatives, int row, int column);

/* A diagonal block, raised a little, so that rigid motions cost something. */
struct block damped(struct block block);

#endif
