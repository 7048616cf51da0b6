/* What growth leaves undone: gaps where the stars did not agree or samples are missing by chance,
 * and points that it went past. */
#include "front.h"

/* A loop is never filled unless its part has this many triangles for each of its edges: the outline
 * of a small island is no gap. */
enum { TRIANGLES_PER_GAP_EDGE = 4 };

static void fill_gaps(struct pc_mesh *mesh, const float *sizes)
{
    int count = mesh->points.count, *parts = pc_connected_sets(pc_mesh_triangles(mesh), count);
    int *part_sizes = pc_alloc_zeroed(count, sizeof *part_sizes);
    for (int h = 0; h < 3 * mesh->count; h += 3)
        part_sizes[pc_find_set(parts, mesh->corners[h])]++;
    float *reach = pc_alloc(count, sizeof *reach);
    for (int point = 0; point < count; point++)
        reach[point] = (float)7 * sizes[point];

    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), mesh->twins);
    for (int i = 0; i < loops.count; i++) {
        int point = loops.points[loops.starts[i]], length = loops.starts[i + 1] - loops.starts[i];
        bool filled = length <= part_sizes[pc_find_set(parts, point)] / TRIANGLES_PER_GAP_EDGE &&
                      pc_fill_loop(mesh, point, reach);
    }
    pc_free_loops(&loops);
    free(reach);
    free(part_sizes);
    free(parts);
}

/* The place on the mesh that is nearest to a point. */
struct place {
    int half_edge;
    bool is_beyond; /* the point lies outside that half-edge, which is on the border */
    double square;
};

static void try_triangle(struct place *best, const struct pc_mesh *mesh, int half_edge,
                         struct vec3 point)
{
    const struct vec3 *at = mesh->points.at;
    struct vec3 normal = vec3_unit(pc_normal_at(mesh, half_edge));
    bool inside = true;
    for (int i = 0, h = half_edge; i < 3; i++, h = pc_next(h)) {
        struct vec3 side = vec3_sub(at[pc_head(mesh, h)], at[mesh->corners[h]]);
        struct vec3 offset = vec3_sub(point, at[mesh->corners[h]]);
        double inward = vec3_dot(vec3_cross(vec3_unit(side), offset), normal);
        if (inward > 0)
            continue;
        inside = false;
        double along = pc_max(0, pc_min(1, vec3_dot(offset, side) / vec3_dot(side, side)));
        /* Of the edges at one nearest corner, the one that the point faces most wins. */
        double square = vec3_distance2(offset, vec3_scale(side, along)) -
                        1e-3 * inward * inward * (mesh->twins[h] < 0);
        if (square < best->square)
            *best = (struct place){h, mesh->twins[h] < 0, square};
    }
    double height = vec3_dot(vec3_sub(point, at[mesh->corners[half_edge]]), normal);
    if (inside && height * height < best->square)
        *best = (struct place){half_edge, false, height * height};
}

static struct place nearest_place(const struct pc_mesh *mesh, const struct pc_star *star, int point)
{
    struct place best = {-1, false, INFINITY};
    for (int i = 0; i < star->count; i++)
        for (int h = star->ring[i] == PC_GAP ? -1 : mesh->leaving[star->ring[i]]; h >= 0;
             h = pc_turn(mesh, h)) {
            try_triangle(&best, mesh, h, mesh->points.at[point]);
            if (mesh->twins[pc_next(h)] >= 0)
                try_triangle(&best, mesh, mesh->twins[pc_next(h)], mesh->points.at[point]);
        }
    return best;
}

static bool take_in(struct pc_mesh *mesh, const struct pc_star *star, const float *sizes, int point,
                    struct pc_ints *pending)
{
    struct place place = nearest_place(mesh, star, point);
    if (place.half_edge < 0)
        return false;
    double reach =
        6 * pc_max(sizes[mesh->corners[place.half_edge]], sizes[pc_head(mesh, place.half_edge)]);
    if (place.square > reach * reach)
        return false;
    if (place.is_beyond)
        pc_extend(mesh, place.half_edge, point);
    else
        pc_split(mesh, place.half_edge, point);
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
        pc_push(pending, pc_next(h));
    pc_improve_by_flips(mesh, pending, NULL);
    return true;
}

void pc_mend_sheet(struct pc_mesh *mesh, const struct pc_star *stars, const float *sizes)
{
    fill_gaps(mesh, sizes);
    struct pc_ints left = {0}, pending = {0};
    for (int point = 0; point < mesh->points.count; point++)
        if (mesh->leaving[point] < 0)
            pc_push(&left, point);
    /* A point that is taken in may bring others within reach. */
    for (int64_t before = -1; left.count != before;) {
        before = left.count;
        left.count = 0;
        for (int64_t i = 0; i < before; i++)
            if (!take_in(mesh, &stars[left.items[i]], sizes, left.items[i], &pending))
                left.items[left.count++] = left.items[i];
    }
    free(pending.items);
    free(left.items);
}
