/* Cuts a surface so that its pattern is within a stretch. */
#ifndef CUT_H
#define CUT_H

#include "opening.h"

/* Returns a place in the plane for each point of the opening, which the caller frees. */
typedef struct vec2 *flattener(const struct surface *surface, const struct opening *opening,
                               const void *context);

struct request {
    double stretch;      /* as pc_pattern_stretch measures it */
    const bool *is_held; /* for each point: must the seams that it is on keep it? */
    flattener *flatten;
    const void *context;
    bool is_sewn; /* pieces must be large enough for that */
};

struct outcome {
    double stretch, seam_length;
    int added_pieces;
    bool overlaps;
};

/* Adds seams to those that the surface has. If no attempt meets the request, the surface and the
 * outcome are those of the last. The surface must have some area. */
struct outcome cut_surface(struct surface *surface, struct request request);

#endif
