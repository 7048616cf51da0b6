/* The order of the points by their parameters (Floater, curve reconstruction, section 2). */
#ifndef SEQUENCE_H
#define SEQUENCE_H

#include "geometry.h"

struct labels {
    const double *s;
    const int *parts;   /* negative for a stray; NULL if all are in one */
    const int *ranks;   /* 0 and 1 at a curve's ends; may be NULL */
    const int *degrees; /* a point with one link has its neighbour's s by design; may be NULL */
};

/* Curve i is rows[starts[i]] up to rows[starts[i + 1]]. The strays follow the last. */
struct sequence {
    int count, *starts, *rows;
    int undecided, first_undecided; /* points in long runs of one s, and a row among them */
};

/* Sorts by part, then by s. Points whose s differ by rounding only go by their distance from the
 * point before them. The caller frees the starts and the rows. */
struct sequence sort_points(struct pc_coordinates points, struct labels labels);

#endif
