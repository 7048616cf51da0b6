/* The parameters of a stream that has faces. */
#ifndef FACES_H
#define FACES_H

#include "pctools.h"

/* Changes `parameters` so that they flip no face but those of caps, or warns and returns false.
 * `anew` solves for all inner points first, and `is_rough` says that multigrid has given up on
 * them. Drops the links, and leaves the faces as they are. */
bool embed_faces(struct vec2 *parameters, struct pc_stream *stream, bool anew, bool is_rough);

#endif
