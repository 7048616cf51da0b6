/* Parts the places where a piece of a pattern lies on top of itself. */
#ifndef OVERLAPS_H
#define OVERLAPS_H

#include "outline.h"

/* An alteration. Cuts across each piece that crosses its own outline, or closes the tip of a dart
 * if only that does. Small notches and holes of the scan are left as they are. */
int part_overlaps(const struct outline *outline);

/* For each piece, whether it has such a place. The caller frees the result. */
bool *find_overlaps(struct surface *surface, const struct opening *opening,
                    const struct vec2 *flat);

#endif
