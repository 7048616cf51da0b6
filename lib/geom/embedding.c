#include "embedding.h"

enum { AHEAD = 48 }; /* corners whose parameters are fetched in advance */

int pc_count_flipped(struct pc_triangles triangles, const struct vec2 *parameters)
{
    int flipped = 0;
#pragma omp parallel for reduction(+ : flipped)
    for (int h = 0; h < 3 * triangles.count; h += 3) {
        for (int k = h + AHEAD; k < h + AHEAD + 3 && k < 3 * triangles.count; k++)
            __builtin_prefetch(parameters + triangles.corners[k]);
        flipped += pc_is_flipped(triangles.corners + h, parameters);
    }
    return flipped;
}

/* Twice the signed area of a polygon. */
static double signed_area(const int *corners, int count, const struct vec2 *at)
{
    double area = 0;
    for (int k = 1; k + 1 < count; k++)
        area += vec2_cross(vec2_sub(at[corners[k]], at[corners[0]]),
                           vec2_sub(at[corners[k + 1]], at[corners[0]]));
    return area;
}

bool pc_is_mirrored(struct pc_triangles triangles, const struct vec2 *parameters)
{
    double area = 0;
    for (int h = 0; h < 3 * triangles.count; h += 3)
        area += signed_area(triangles.corners + h, 3, parameters);
    return area < 0;
}

void pc_mirror(struct vec2 *parameters, int count)
{
    for (int point = 0; point < count; point++)
        parameters[point].y = -parameters[point].y;
}

bool pc_fill_inner_loops(struct pc_mesh *mesh, const struct vec2 *parameters, const uint8_t *pinned)
{
    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), mesh->twins);
    struct pc_ints cuts = {0};
    int open = 0, open_edges = 0, used = 0;
    for (int i = 0; i < loops.count; i++) {
        const int *loop = loops.points + loops.starts[i];
        int count = loops.starts[i + 1] - loops.starts[i];
        bool is_outline = pinned ? pinned[loop[0]] : signed_area(loop, count, parameters) > 0;
        if (is_outline || !pc_plan_filling(&cuts, mesh, loop[0], PC_FLAT_FILLING)) {
            open++;
            open_edges += count;
        }
    }
    pc_fill(mesh, &cuts);
    free(cuts.items);
    pc_free_loops(&loops);
    for (int point = 0; point < mesh->points.count; point++)
        used += mesh->leaving[point] >= 0;
    return mesh->count == 2 * used - 2 * open - open_edges;
}
