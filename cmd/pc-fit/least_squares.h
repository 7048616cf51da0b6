/* The control net of a patch over the unit square that best fits points with parameters. */
#ifndef LEAST_SQUARES_H
#define LEAST_SQUARES_H

#include "spline/patch.h"

/* The derivative that a patch should have at a place, along a way in s,t. */
struct slope {
    struct vec2 at, way;
    struct vec3 derivative;
    double weight;
};

/* Every step-th of `count` points, with parameters. */
struct samples {
    const struct vec3 *points;
    const struct vec2 *parameters;
    int count, step;
    /* The parameters that say which points make the outline: those on the square's border. All of
     * these are used, and the patch's border is held to them. It may be NULL. */
    const struct vec2 *outline;
    const double *weights; /* NULL for 1 */
    const struct slope *slopes;
    int slope_count;
};

struct fairing {
    /* A surface like the one to come, on which bending is measured. It may be the patch itself, or
     * NULL for the unit square. */
    const struct pc_patch *like;
    /* How many times stiffer than usual each knot cell is, at its first control point; or NULL. */
    const double *factors;
    /* Cells without samples will be trimmed away, and so need not be stiffer than others. */
    bool is_trimmed;
    /* The control points of the shape that has no energy; NULL for a flat one. Only if trimmed. */
    const struct vec3 *rest;
};

/* Minimizes the squared distances from the samples to the patch at their parameters, plus a little
 * thin-plate energy, which settles the patch where samples are few or none. False if the parameters
 * lie on one line. */
bool fit_net(struct pc_patch *patch, struct samples samples, struct fairing fairing);

#endif
