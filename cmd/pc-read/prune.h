/* Drops invalid points, and keeps the faces and edges that refer to points in step. */
#ifndef PRUNE_H
#define PRUNE_H

#include "formats.h"

/* Each returns NULL if there is no such property of that kind. `element` may be NULL. */
struct pc_property *find_scalar(const struct pc_element *element, const char *name);
struct pc_property *find_corners(const struct pc_element *element);

/* Fails if a face, a strip or an edge names a point that is not there. The rest rely on it. */
bool check_references(const struct pc_stream *stream, struct pc_input *input);

/* Replaces strips by faces, unless there are faces already. */
void unstrip(struct pc_stream *stream);

/* Drops the points with a coordinate that is not finite, and says how many in a remark. */
void drop_invalid_points(struct pc_stream *stream, struct remarks *remarks);

#endif
