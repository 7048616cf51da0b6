/* The four boundary curves. */
#ifndef SIDES_H
#define SIDES_H

#include "surface/outline.h"

/* The point a share of the way along a side, smoothed of wiggles that are shorter than about
 * `detail`, another share. The side's ends are kept exactly. */
struct vec3 side_point(const struct pc_outline *outline, int side, double share, double detail);

#endif
