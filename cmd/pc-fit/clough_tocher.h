/* The C1 piecewise cubic through values and gradients at the vertices of a planar triangulation. */
#ifndef CLOUGH_TOCHER_H
#define CLOUGH_TOCHER_H

#include "geometry.h"

/* A vertex: its parameters, its point, and the surface's derivatives there. */
struct hermite {
    struct vec2 at;
    struct vec3 point, s, t;
};

/* The interpolant at `at`, in or near a triangle of non-zero area. Triangles that share an edge
 * join with equal derivatives, and quadratics are reproduced. */
struct vec3 clough_tocher(const struct hermite corners[3], struct vec2 at);

/* The weights of a triangle's corners that give `at`. */
void barycentric(double weights[3], const struct hermite corners[3], struct vec2 at);

/* Every point with derivatives estimated from its edges, exactly for a plane. The caller frees. */
struct hermite *estimate_derivatives(struct pc_points points, const struct vec2 *parameters,
                                     struct pc_triangles triangles);

#endif
