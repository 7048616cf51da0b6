/* Strips straight from planar points, by their convex layers. */
#ifndef ONION_H
#define ONION_H

#include "strips.h"
#include "vec.h"

/* A strip for the ring between each two layers, and one for an innermost polygon. With n different
 * points, h of them on the hull, these hold 2n - 2 - h anticlockwise triangles of positive area
 * that tile the hull; or none, if the points lie on one line. Of equal points, the first is used.
 *
 * Unless `parts` is NULL, each part is peeled by itself, and a negative one is left out. */
struct strips peel_parts(const struct vec2 *points, const int *parts, int count);

#endif
