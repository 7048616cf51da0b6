/* Places a loop on the edge of a convex domain, anticlockwise (Floater 1997, sections 4 and 7). */
#ifndef DOMAIN_H
#define DOMAIN_H

#include "geometry.h"

enum spacing { CHORD, UNIFORM };

/* Each sets parameters[loop[i]]. The circle has radius one about (shift, 0). */
void pin_to_circle(struct vec2 *parameters, struct pc_points points, const int *loop, int count,
                   enum spacing spacing, double shift);

/* The square has sides of one from (shift, 0). `corners` are rising places in the loop, from 0. */
void pin_to_square(struct vec2 *parameters, struct pc_points points, const int *loop, int count,
                   enum spacing spacing, double shift, const int corners[4]);

#endif
