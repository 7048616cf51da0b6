#ifndef APPLY_H
#define APPLY_H

#include "select.h"
#include "stream.h"

/* Leaves the selected points in the stream, with their `row`. Faces and edges are renumbered, or go
 * with their points, and what described the whole cloud is dropped. */
void apply_selection(struct pc_stream *stream, const struct selection *selection);

#endif
