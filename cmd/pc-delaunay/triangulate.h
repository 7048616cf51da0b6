#ifndef TRIANGULATE_H
#define TRIANGULATE_H

#include "pctools.h"
#include "planar.h"

struct request {
    engine *triangulate;
    bool anew; /* start from the engine's triangles even if others are known */
    bool plain, fill_holes;
};

/* Replaces the stream's links and faces by a mesh, or ends the tool. */
void triangulate_stream(struct pc_stream *stream, const struct request *request);

#endif
