/* The four-sided boundary of a surface, and the map from any domain to the unit square. */
#ifndef PC_SURFACE_OUTLINE_H
#define PC_SURFACE_OUTLINE_H

#include "geometry.h"

/* A closed polygon that runs anticlockwise round the square from (0, 0). Side k goes from point
 * corners[k] to point corners[k + 1]; corners[0] is 0, and the last point repeats the first.
 * lengths[i] is the length of the polygon up to point i. */
struct pc_outline {
    struct vec3 *points;
    double *lengths;
    int corners[5];
};

/* From points[loop[i]], or the first `count` if `loop` is NULL, and four places in that order. */
struct pc_outline pc_new_outline(const struct vec3 *points, const int *loop, int count,
                                 const int corners[4]);
void pc_free_outline(struct pc_outline *outline);

/* The place in the unit square that is a share of the way along a side. */
struct vec2 pc_square_side(int side, double share);

/* The place on the square's border of one of the outline's points, by chord length. */
struct vec2 pc_place_on_square(const struct pc_outline *outline, int point);

/* Maps parameters so that a polygon round them becomes the unit square. Its `count` vertices are
 * the parameters of the loop from which the outline was made, with `first` at its first corner. */
void pc_map_to_square(struct vec2 *parameters, int parameter_count, const struct vec2 *polygon,
                      int first, const struct pc_outline *outline);

#endif
