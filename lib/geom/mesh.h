/* An oriented manifold triangle mesh that can be edited. Half-edges are as in topology.h. */
#ifndef PC_MESH_H
#define PC_MESH_H

#include "alloc.h"
#include "topology.h"

struct pc_mesh {
    struct pc_points points;
    int *corners, *twins; /* three for each triangle */
    int *leaving; /* for each point a half-edge from it, on the border if one is; -1 if unused */
    int count;
    int64_t capacity;
};

struct pc_mesh pc_empty_mesh(struct pc_points points);

/* Copies the triangles, which must have no bad edge and no pinched point. */
struct pc_mesh pc_mesh_from(struct pc_points points, struct pc_triangles triangles);
void pc_free_mesh(struct pc_mesh *mesh);

static inline struct pc_triangles pc_mesh_triangles(const struct pc_mesh *mesh)
{
    return (struct pc_triangles){mesh->corners, mesh->count};
}

/* The point that a half-edge runs to, and the third corner of its triangle. */
static inline int pc_head(const struct pc_mesh *mesh, int half_edge)
{
    return mesh->corners[pc_next(half_edge)];
}

static inline int pc_apex(const struct pc_mesh *mesh, int half_edge)
{
    return mesh->corners[pc_previous(half_edge)];
}

static inline bool pc_on_border(const struct pc_mesh *mesh, int point)
{
    return mesh->leaving[point] >= 0 && mesh->twins[mesh->leaving[point]] < 0;
}

/* The next half-edge anticlockwise from the same point, or -1 after the last. So
 *     for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
 * visits each triangle at a point. */
static inline int pc_turn(const struct pc_mesh *mesh, int half_edge)
{
    int next = mesh->twins[pc_previous(half_edge)];
    return next == mesh->leaving[mesh->corners[half_edge]] ? -1 : next;
}

/* The normal of a half-edge's triangle, as long as twice its area. */
static inline struct vec3 pc_normal_at(const struct pc_mesh *mesh, int half_edge)
{
    const struct vec3 *at = mesh->points.at;
    return vec3_area_normal(at[mesh->corners[half_edge]], at[pc_head(mesh, half_edge)],
                            at[pc_apex(mesh, half_edge)]);
}

bool pc_has_edge(const struct pc_mesh *mesh, int a, int b);

/* Adds the triangle a, b, c, and returns its half-edge from a. `ab`, `bc` and `ca` are the border
 * half-edges that its sides are joined to, or PC_BORDER. */
int pc_add_triangle(struct pc_mesh *mesh, int a, int b, int c, int ab, int bc, int ca);

/* Adds a triangle from a border half-edge to an unused point. */
void pc_extend(struct pc_mesh *mesh, int half_edge, int point);

/* Adds the triangle across the border's corner between two successive border points and the point
 * after them. Its third side must not be an edge yet, unless that closes the loop. */
void pc_close_corner(struct pc_mesh *mesh, int before, int corner);

/* Makes an inner edge the other diagonal of its two triangles, which must not be an edge yet.
 * The half-edges of that diagonal are pc_previous of this one and of its former twin. */
void pc_flip(struct pc_mesh *mesh, int half_edge);

/* Splits a half-edge's triangle in three at an unused point. */
void pc_split(struct pc_mesh *mesh, int half_edge, int point);

/* Flips edges to the Delaunay criterion in space wherever that does not crease the surface,
 * starting from `half_edges`, which it empties, or from all if that is NULL. With `parameters`,
 * only flips that keep both triangles anticlockwise there are made. */
void pc_improve_by_flips(struct pc_mesh *mesh, struct pc_ints *half_edges,
                         const struct vec2 *parameters);

/* Plans triangles that close the border loop through `point`, and appends their corners to `cuts`.
 * False, with `cuts` as they were, if every way of closing it would repeat an edge. One that
 * folds right back costs `fold_cost` times its length: for s and t, folds would sew up limbs. */
enum { PC_SHORT_FILLING = 8, PC_FLAT_FILLING = 200 };
bool pc_plan_filling(struct pc_ints *cuts, const struct pc_mesh *mesh, int point, int fold_cost);

/* Adds the planned triangles, and empties `cuts`. */
void pc_fill(struct pc_mesh *mesh, struct pc_ints *cuts);

#endif
