/* Each adds part, rank, pinned, closed, s and t to the stream, or ends the tool. */
#ifndef CURVE_H
#define CURVE_H

#include "pctools.h"

/* Floater's method as published: one open curve between two rows, with the links as they are. */
void pin_ends(struct pc_stream *stream, const int ends[2]);

/* Finds the curves and their ends, and replaces the links by ones that follow them. If `ends` is
 * not NULL, the points make one open curve between those rows. */
void pin_curves(struct pc_stream *stream, const int *ends);

#endif
