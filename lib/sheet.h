/* From bare points to local Delaunay rings that agree with each other. */
#ifndef PC_SHEET_H
#define PC_SHEET_H

#include "rings.h"
#include "stream.h"

enum pc_shape {
    PC_SURFACE,
    PC_TOO_FEW, /* under three distinct points */
    PC_CURVE,   /* most points lie along lines, or are too far apart to span a surface */
    PC_VOLUME   /* the points fill space; the rings are a sheet forced through them */
};

struct pc_sheet {
    struct pc_rings rings; /* free with pc_free_rings; empty unless a surface or a volume */
    enum pc_shape shape;
    int example; /* for a volume, a point deep inside it */
};

/* The rings of a manifold mesh of the points, open at the outline and at holes. Each part faces
 * the way of most of its normals. Without those (NULL), terrain faces up, and all else outwards. */
struct pc_sheet pc_find_sheet(struct pc_points points, const struct vec3 *normals);

/* The same for a stream's points. Ends the tool unless they are a surface, or a volume and `force`
 * is set. */
struct pc_rings pc_require_sheet(struct pc_stream *stream, bool force);

#endif
