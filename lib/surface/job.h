/* The way from a stream to the pieces that pc-fit and pc-dbs work on, and back. */
#ifndef PC_SURFACE_JOB_H
#define PC_SURFACE_JOB_H

#include "domain.h"
#include "stream.h"

/* Where a piece belongs in the stream. */
struct pc_placement {
    int part;
    struct vec3 origin;      /* of its points */
    struct pc_box rectangle; /* in s,t, which its unit square stands for */
};

struct pc_job {
    struct pc_piece *pieces;
    struct pc_placement *placements;
    int count;
    struct pc_goal goal;

    struct pc_points points; /* the stream's */
    int *owners, *places;    /* each one's piece (-1 for a stray), and its place in that */
};

struct pc_brief {
    double tolerance; /* 0 asks for the default */
    /* If not NULL, all parts make one unsolved piece, which takes this outline over. */
    struct pc_outline *sides;
    enum pc_parameter_use use;
};

/* A piece for each part, with the stream's parameters mapped to the unit square. Ends the tool if a
 * part has neither a boundary nor parameters. */
struct pc_job pc_start_job(struct pc_stream *stream, struct pc_brief brief);

/* Puts the fitted surfaces, the feet and the distances in the stream, drops what they make stale,
 * and frees the job. Ends the tool if a binding goal was missed; `cure` is what, other than a
 * larger tolerance, may bring a surface nearer. */
void pc_finish_job(struct pc_stream *stream, struct pc_job *job, const char *cure);

#endif
