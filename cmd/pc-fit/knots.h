#ifndef KNOTS_H
#define KNOTS_H

#include "spline/patch.h"

/* Adds a knot in the middle of each chosen span. */
void halve_spans(struct pc_knots *knots, const bool *is_chosen);

/* The same for a patch, whose surface stays as it is. The spans of t start at `s.count`. A
 * direction with `most` control points gets no more. */
void halve_cells(struct pc_patch *patch, const bool *is_chosen, int most);

#endif
