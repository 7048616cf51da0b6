/* A mesh on which seams are marked. It is still whole: opening.h takes it apart. */
#ifndef SURFACE_H
#define SURFACE_H

#include "geom/mesh.h"

/* A point lies this share of the way between two earlier ones, which may be the same. */
struct origin {
    int from, to;
    double share;
};

/* The input's points and triangles keep their indices, and added ones follow. */
struct surface {
    struct pc_mesh mesh;
    struct vec3 *at;        /* the mesh's points */
    struct origin *origins; /* for each point; the input's are their own */
    bool *is_seam;          /* for each half-edge, and alike for its twin; never on the boundary */
    int *parents;           /* for each triangle, the input's that it is a part of */
    int64_t point_capacity;
};

/* Fans of triangles that only touch at a point get a copy of it each. Returns -1, or else a
 * half-edge that is PC_BAD_EDGE, and then makes nothing. */
int make_surface(struct surface *surface, struct pc_points points, struct pc_triangles triangles);
struct surface copy_surface(const struct surface *surface);
void free_surface(struct surface *surface);

/* Does nothing on the boundary. */
static inline void set_seam(struct surface *surface, int half_edge, bool is_seam)
{
    int twin = surface->mesh.twins[half_edge];
    if (twin >= 0)
        surface->is_seam[half_edge] = surface->is_seam[twin] = is_seam;
}

/* A half-edge between two points, from `a` unless only the boundary's from `b` exists; or -1. */
int find_edge(const struct pc_mesh *mesh, int a, int b);

/* How many seam edges meet at a point. */
int seam_degree(const struct surface *surface, int point);

/* Whether a seam ends at the point, inside a piece. */
static inline bool is_dart_tip(const struct surface *surface, int point)
{
    return !pc_on_border(&surface->mesh, point) && seam_degree(surface, point) == 1;
}

double seam_length(const struct surface *surface);

/* For each point, whether a seam passes it. The caller frees the result. */
bool *find_seam_points(const struct surface *surface);

/* Adds a point this share of the way along a half-edge, and returns it. Other half-edges of the two
 * triangles may change their indices. */
int split_edge(struct surface *surface, int half_edge, double share);

/* Halves edges, the longest first, until none is longer than this. */
void split_long_edges(struct surface *surface, double longest);

/* The point itself if it is the input's, and otherwise that at the nearer end of its edge. */
static inline int nearest_original(const struct surface *surface, int point)
{
    for (struct origin origin; (origin = surface->origins[point]).from != point;)
        point = origin.share > 0.5 ? origin.to : origin.from;
    return point;
}

static inline double edge_length(const struct pc_mesh *mesh, int half_edge)
{
    return vec3_distance(mesh->points.at[mesh->corners[half_edge]],
                         mesh->points.at[pc_head(mesh, half_edge)]);
}

static inline double triangle_area(const struct pc_mesh *mesh, int triangle)
{
    return vec3_length(pc_normal_at(mesh, 3 * triangle)) / 2;
}

/* Seam i is half_edges[starts[i]] up to half_edges[starts[i + 1]], in order along it. It runs
 * between junctions, tips or the boundary, or else is a closed loop. */
struct seams {
    struct pc_ints starts, half_edges;
    int count;
};

struct seams trace_seams(const struct surface *surface);
void free_seams(struct seams *seams);

#endif
