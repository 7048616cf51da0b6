/* What pc-order does to a stream. */
#ifndef ARRANGE_H
#define ARRANGE_H

#include "pctools.h"
#include "sequence.h"

/* The stream owns the arrays. Ends the tool unless it holds the solved parameters of curves. */
struct labels require_labels(struct pc_stream *stream);

/* Adds the columns gap and fold, if there are links to check, and warns if the order is unsound. */
void add_verdict(struct pc_stream *stream, struct pc_coordinates points,
                 const struct sequence *sequence);

/* Sorts the rows, joins them by edges, and drops what named the old rows. */
void arrange_rows(struct pc_stream *stream, const struct sequence *sequence);

#endif
