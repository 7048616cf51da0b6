/* Parameters that flip no triangle of a mesh. */
#ifndef EMBED_H
#define EMBED_H

#include "geometry.h"

/* Triangles, of which none is a cap's. The outlines stay put, and so do the `pinned` points; that
 * may be NULL. */
struct surface {
    struct pc_points points;
    struct pc_triangles triangles;
    const uint8_t *pinned;
    bool is_rough; /* multigrid has given up on it once */
};

enum obstacle {
    NO_OBSTACLE,
    NO_MANIFOLD,
    NO_DISC,   /* there is a handle, or no outline */
    PRECISION, /* a limb shrinks beyond double precision */
    ROUGHNESS, /* the equations are too rough to solve with bounded work */
    OUTLINE    /* it is not strictly convex */
};

struct embedding {
    int flipped; /* the triangles that still are */
    enum obstacle obstacle;
};

/* Solves again, for as few points as will do, until no triangle is flipped. The work is bounded;
 * if that is not enough, the parameters are the best that were reached. */
struct embedding embed(struct vec2 *parameters, const struct surface *surface);

/* The same, but it starts by solving for all inner points. */
struct embedding embed_anew(struct vec2 *parameters, const struct surface *surface);

#endif
