/* Turns a pattern to lie along the axes. */
#ifndef ALIGN_H
#define ALIGN_H

#include "vec.h"

/* Moves points rigidly so that their bounding box has the least area, lies on its longer side, and
 * starts at the origin, with their mean in its left half. Returns its far corner. */
struct vec2 align_to_axes(struct vec2 *points, int count);

#endif
