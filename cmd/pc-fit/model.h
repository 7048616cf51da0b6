/* Faces, edges and corners while they are fitted to a scan: a boundary representation. Places in a
 * face are s,t of its flat pattern, at true size. An edge's chain is its path through the mesh, and
 * its pace the mean step of that. */
#ifndef MODEL_H
#define MODEL_H

#include "alloc.h"
#include "rim.h"
#include "spline/fit.h"

/* A face has two surfaces on the same knots: one fits its points alone, and one is also held to the
 * edges that it shares. */
enum version { ALONE, HELD };

struct face {
    struct pc_surface surfaces[2];
    /* Its first fit, on the present knots. Bending counts from this shape, or else a curved face
     * would flare wherever its samples stop short of an edge. */
    struct pc_patch rest;
    struct vec2 low, size; /* the rectangle that their unit square stands for */
    double area, spacing;
    double spent; /* on solving */
    struct pc_ints samples, guests;
    /* 2 * edge + side, loop by loop from the outer one. Side 1 runs against its edge. */
    struct pc_ints uses, loop_ends;
    bool is_stale; /* it must be fitted again */
};

/* An edge is known at a row of stations. */
struct station {
    struct vec3 at;
    struct vec2 in[2];  /* its foot in each face */
    struct vec3 normal; /* between those of the faces */
    double smoothness;  /* from 0 on a crease to 1 */
    double weight;      /* with which it holds the faces */
    double freedom;     /* from 1 down to 0: how far it may leave its chain */
    int roundings;      /* of the chain here, where that crosses itself */
};

/* A point that an open edge must enclose, by its margin. */
struct rim_point {
    struct vec3 at;
    struct vec2 in;
    double margin;
};

struct edge {
    int faces[2];             /* to its left and right; the second is -1 if it is open */
    int wedges[2][2];         /* for each side, at its start and end */
    struct pc_ints chains[2]; /* its points in the mesh of each face */
    double pace;              /* their mean distance */
    bool is_closed;           /* it is a whole loop, and smooth at its corner */
    bool is_stale;            /* it must be laid again */
    struct station *stations;
    int count, doublings; /* of the stations, since they were half a spacing apart */
    struct pc_spline polygons[2], guides[2]; /* if it is shared: its chains, and those smoothed */
    struct rim_point *rim;                   /* if it is open */
    int rim_count;
    struct envelope envelope;
};

/* Where a loop passes through a corner. */
struct wedge {
    int face, corner;
    struct vec2 start, laid, in; /* in the mesh; before it last settled; and now */
};

struct corner {
    struct vec3 at;
    bool is_stale;               /* one of its edges is */
    struct pc_ints wedges, ends; /* an end is 2 * edge, plus 1 for its last station */
};

/* A point of the scan. */
struct sample {
    struct vec3 at;
    struct vec2 in; /* its foot */
    double deviation;
    float weight; /* 0 for a stray */
    int row, face;
    int edge;        /* the nearest, if it is at an edge or outside; or -1 */
    bool is_outside; /* no face lies under it, and its foot is on that edge */
    bool is_at_edge; /* another face may be nearer */
    /* Near a smooth edge it is also a guest of the face beyond, so that the two agree there. */
    struct guest {
        struct vec2 in;
        float weight; /* 0 if it is none */
        int face;
    } guest;
};

struct model {
    const struct vec3 *points; /* of the mesh, about the origin */
    const struct vec2 *flat;
    struct face *faces;
    struct edge *edges;
    struct wedge *wedges;
    struct corner *corners;
    struct sample *samples; /* in spatial order */
    int face_count, edge_count, wedge_count, corner_count, sample_count;
};

static inline bool is_shared(const struct edge *edge)
{
    return edge->faces[1] >= 0;
}

static inline int count_sides(const struct edge *edge)
{
    return is_shared(edge) ? 2 : 1;
}

static inline const struct corner *corner_at(const struct model *model, const struct edge *edge,
                                             int end)
{
    return &model->corners[model->wedges[edge->wedges[0][end]].corner];
}

static inline struct vec2 to_square(const struct face *face, struct vec2 in)
{
    return (struct vec2){(in.x - face->low.x) / face->size.x, (in.y - face->low.y) / face->size.y};
}

static inline struct vec2 from_square(const struct face *face, struct vec2 at)
{
    return (struct vec2){face->low.x + at.x * face->size.x, face->low.y + at.y * face->size.y};
}

static inline struct pc_patch *patch_of(const struct face *face, enum version version)
{
    return face->surfaces[version].patches.at;
}

static inline struct vec3 face_point(const struct face *face, enum version version, struct vec2 in)
{
    return pc_patch_point(patch_of(face, version), to_square(face, in));
}

/* A place on a surface, with the derivatives in s and t, and the unit normal. */
struct frame {
    struct vec3 at, s, t, normal;
};

static inline struct frame face_frame(const struct face *face, enum version version, struct vec2 in)
{
    struct pc_jet jet = pc_patch_jet(patch_of(face, version), to_square(face, in));
    return (struct frame){jet.at, vec3_scale(jet.s, 1 / face->size.x),
                          vec3_scale(jet.t, 1 / face->size.y), vec3_unit(vec3_cross(jet.s, jet.t))};
}

static inline struct vec3 along_frame(struct frame frame, struct vec2 way)
{
    return vec3_add(vec3_scale(frame.s, way.x), vec3_scale(frame.t, way.y));
}

/* On the untrimmed surface. */
static inline struct pc_foot face_foot(const struct face *face, enum version version,
                                       struct vec3 point, struct vec2 start)
{
    struct pc_foot foot = pc_find_foot(&face->surfaces[version], point, to_square(face, start));
    foot.at = from_square(face, foot.at);
    return foot;
}

static inline struct vec3 mix_points(struct vec3 a, struct vec3 b, double share)
{
    return vec3_add(a, vec3_scale(vec3_sub(b, a), share));
}

static inline struct vec2 mix(struct vec2 a, struct vec2 b, double share)
{
    return vec2_add(a, vec2_scale(vec2_sub(b, a), share));
}

#endif
