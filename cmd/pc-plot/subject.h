/* From a stream to a scene. */
#ifndef SUBJECT_H
#define SUBJECT_H

#include "scene.h"
#include "settings.h"

#include "stream.h"

/* A scene's vertices are the stream's points, followed by those of `surface` if there is one. */
struct subject {
    struct pc_stream *stream;
    struct pc_stream *surface; /* the patches as triangles; the caller frees it */
    unsigned layers;
};

/* Each ends the tool if the settings ask for what the stream lacks. */
struct subject choose_subject(struct pc_stream *stream, const struct settings *settings);
struct scene build_scene(struct subject subject, const struct settings *settings);

#endif
