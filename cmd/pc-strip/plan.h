/* Peeling a cloud as it is seen from above. */
#ifndef PLAN_H
#define PLAN_H

#include "geometry.h"
#include "strips.h"

/* peel_parts on the points' x and y. */
struct strips peel_plan(struct pc_points points, const int *parts);

/* How many times as long the strips' zigzags are in space as from above. 1 if there are none. */
double stretch_over_plan(const struct strips *strips, const struct vec3 *points);

#endif
