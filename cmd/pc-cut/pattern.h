/* A surface with seams, flattened and measured piece by piece. */
#ifndef PATTERN_H
#define PATTERN_H

#include "opening.h"

/* Lengths are in roots of the surface's area, and areas are shares of it. */
struct piece {
    double area, excess; /* the second is stretched too much */
    double perimeter, seams;
    int tips;
    bool overlaps;
};

struct pattern {
    struct surface surface;
    struct opening opening;
    struct vec2 *flat; /* for each point of the opening */
    double *excesses;  /* for each triangle */
    struct piece *pieces;
    double size, stretch;
};

/* Fills in all that follows `flat`. */
void measure_pattern(struct pattern *pattern, double most_stretch);
void free_pattern(struct pattern *pattern);

static inline int piece_at(const struct opening *opening, int half_edge)
{
    return opening->pieces[opening->mesh.corners[half_edge]];
}

/* That of a long strip, and the radius of a disc. */
static inline double width_of(const struct piece *piece)
{
    return 2 * piece->area / piece->perimeter;
}

#endif
