/* The points that peeling could not place. */
#ifndef UNUSED_H
#define UNUSED_H

#include "geometry.h"
#include "strips.h"

/* The points that are in no strip, ascending, but for those that never are: later duplicates, and
 * points of a negative part. `parts` may be NULL. The caller frees the items. */
struct pc_ints find_unused(const struct strips *strips, struct pc_points points, const int *parts);

#endif
