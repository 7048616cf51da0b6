#include "edits.h"

int half_edge_between(const struct pc_mesh *mesh, int a, int b)
{
    for (int h = mesh->leaving[a]; h >= 0; h = pc_turn(mesh, h))
        if (pc_head(mesh, h) == b)
            return h;
    return -1;
}

void move_triangle(struct pc_mesh *mesh, int triangle, int slot)
{
    for (int i = 0; triangle != slot && i < 3; i++) {
        int from = 3 * triangle + i, to = 3 * slot + i, point = mesh->corners[from];
        mesh->corners[to] = point;
        mesh->twins[to] = mesh->twins[from];
        if (mesh->twins[to] >= 0)
            mesh->twins[mesh->twins[to]] = to;
        if (mesh->leaving[point] == from)
            mesh->leaving[point] = to;
    }
}

void drop_triangle(struct pc_mesh *mesh, int triangle)
{
    move_triangle(mesh, --mesh->count, triangle);
}

/* Where a half-edge goes when its triangle's first two corners are swapped. */
static int turned(int half_edge)
{
    return half_edge < 0 || half_edge % 3 == 0 ? half_edge : half_edge + 3 - 2 * (half_edge % 3);
}

void turn_triangle(struct pc_mesh *mesh, int triangle)
{
    int *c = mesh->corners + 3 * triangle, *twins = mesh->twins + 3 * triangle;
    const int corners[3] = {c[1], c[0], c[2]};
    const int beyond[3] = {turned(twins[0]), turned(twins[2]), turned(twins[1])};
    for (int i = 0; i < 3; i++) {
        c[i] = corners[i];
        twins[i] = beyond[i];
        if (twins[i] < 0 || mesh->leaving[c[i]] / 3 == triangle)
            mesh->leaving[c[i]] = 3 * triangle + i;
    }
}

/* Joins the triangles beyond two sides of a triangle that has collapsed. The first side is inner.
 */
static void bypass(struct pc_mesh *mesh, int inner, int outer)
{
    int kept = mesh->twins[inner], beyond = mesh->twins[outer];
    mesh->twins[kept] = beyond;
    if (beyond >= 0)
        mesh->twins[beyond] = kept;
    for (int h = kept, i = 0; i < 2; i++, h = pc_next(h))
        if (mesh->leaving[mesh->corners[h]] / 3 == inner / 3)
            mesh->leaving[mesh->corners[h]] = h;
}

void collapse(struct pc_mesh *mesh, int half_edge)
{
    int point = mesh->corners[half_edge], target = pc_head(mesh, half_edge);
    int twin = mesh->twins[half_edge], h = half_edge;
    do
        mesh->corners[h] = target;
    while ((h = mesh->twins[pc_previous(h)]) != half_edge);
    mesh->leaving[point] = -1;
    bypass(mesh, pc_previous(half_edge), pc_next(half_edge));
    bypass(mesh, pc_next(twin), pc_previous(twin));
    drop_triangle(mesh, (half_edge > twin ? half_edge : twin) / 3);
    drop_triangle(mesh, (half_edge > twin ? twin : half_edge) / 3);
}

struct pc_loops find_loops(const struct pc_mesh *mesh)
{
    struct pc_ints starts = {0}, points = {0};
    bool *is_pending = pc_alloc(mesh->points.count, sizeof *is_pending);
#pragma omp parallel for
    for (int point = 0; point < mesh->points.count; point++)
        is_pending[point] = pc_on_border(mesh, point);
    pc_push(&starts, 0);
    for (int first = 0; first < mesh->points.count; first++) {
        if (!is_pending[first])
            continue;
        for (int point = first; is_pending[point]; point = pc_head(mesh, mesh->leaving[point])) {
            is_pending[point] = false;
            pc_push(&points, point);
        }
        pc_push(&starts, (int)points.count);
    }
    free(is_pending);
    return (struct pc_loops){starts.items, points.items, (int)starts.count - 1};
}
