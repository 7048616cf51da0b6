/* The shortest paths from what is already cut form a forest. Of the other edges, those with the
 * longest way round join the triangles into a tree, and each that is left over closes a loop that
 * must be cut (Erickson and Whittlesey 2005, "Greedy optimal homotopy and homology generators"). */
#include "handles.h"

#include "geom/corners.h"
#include "paths.h"

bool has_obstacle(const struct opening *opening)
{
    const struct pc_mesh *mesh = &opening->mesh;
    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), mesh->twins);
    bool *is_open = pc_alloc_zeroed(opening->piece_count, sizeof *is_open);
    int open_count = 0;
    for (int i = 0; i < loops.count; i++) {
        int piece = opening->pieces[loops.points[loops.starts[i]]];
        open_count += !is_open[piece];
        is_open[piece] = true;
    }
    /* With its loops capped, each piece is a sphere, whose Euler characteristic is 2. */
    int64_t euler = loops.count - ((int64_t)mesh->count + loops.starts[loops.count]) / 2;
    for (int i = 0; i < mesh->points.count; i++)
        euler += mesh->leaving[i] >= 0;
    free(is_open);
    pc_free_loops(&loops);
    return open_count < opening->piece_count || euler != 2 * (int64_t)opening->piece_count;
}

bool *find_outlines(const struct pc_mesh *mesh)
{
    int count = mesh->points.count, *parts = pc_connected_sets(pc_mesh_triangles(mesh), count);
    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), mesh->twins);
    double *reaches = pc_alloc_zeroed(loops.count, sizeof *reaches);
    int *outline = pc_alloc_filled(count, -1);
    for (int i = 0; i < loops.count; i++) {
        const int *loop = loops.points + loops.starts[i];
        int length = loops.starts[i + 1] - loops.starts[i], *best = &outline[parts[loop[0]]];
        struct vec3 mean = {0};
        for (int k = 0; k < length; k++)
            mean = vec3_add(mean, vec3_scale(mesh->points.at[loop[k]], 1.0 / length));
        for (int k = 0; k < length; k++)
            reaches[i] = pc_max(reaches[i], vec3_distance2(mesh->points.at[loop[k]], mean));
        if (*best < 0 || reaches[i] > reaches[*best])
            *best = i;
    }
    bool *is_outline = pc_alloc_zeroed(count, sizeof *is_outline);
    for (int i = 0; i < loops.count; i++)
        for (int k = loops.starts[i]; k < loops.starts[i + 1]; k++)
            is_outline[loops.points[k]] = outline[parts[loops.points[k]]] == i;
    free(outline);
    free(reaches);
    pc_free_loops(&loops);
    free(parts);
    return is_outline;
}

/* A half-edge of each edge that closes a loop, the shortest loop last. */
static struct pc_ints find_closing_edges(const struct surface *surface, const struct search *search,
                                         const double *costs)
{
    const struct pc_mesh *mesh = &surface->mesh;
    struct pc_heap edges = {0};
    for (int h = 0; h < 3 * mesh->count; h++) {
        int a = mesh->corners[h], b = pc_head(mesh, h);
        if (mesh->twins[h] > h && !surface->is_seam[h] && isfinite(search->distance[a]) &&
            point_before(search, a) != b && point_before(search, b) != a)
            pc_heap_push(&edges, h, -(search->distance[a] + costs[h] + search->distance[b]));
    }
    struct pc_ints closing = {0};
    int *sets = pc_new_sets(mesh->count);
    while (edges.count > 0) {
        int h = pc_heap_pop(&edges).item;
        if (pc_find_set(sets, h / 3) == pc_find_set(sets, mesh->twins[h] / 3))
            pc_push(&closing, h);
        pc_join_sets(sets, h / 3, mesh->twins[h] / 3);
    }
    free(sets);
    free(edges.entries);
    return closing;
}

/* Cuts the loop that an edge closes, without the stretch that both ways to the source share. */
static void cut_loop(struct surface *surface, const struct search *search, int half_edge)
{
    set_seam(surface, half_edge, true);
    cut_path(surface, search, surface->mesh.corners[half_edge]);
    for (int point = pc_head(&surface->mesh, half_edge); search->via[point] >= 0;
         point = point_before(search, point))
        set_seam(surface, search->via[point], !surface->is_seam[search->via[point]]);
}

static int find_farthest(struct search *search, const double *costs, int source)
{
    reset_search(search);
    reach(search, source, -1, 0);
    spread(search, costs, NULL);
    int farthest = search->reached.items[search->reached.count - 1];
    for (int i = 0; i < search->reached.count; i++)
        if (search->distance[search->reached.items[i]] > search->distance[farthest])
            farthest = search->reached.items[i];
    return farthest;
}

/* From end to end. One edge alone cannot be opened, since no point on it would have two copies. */
static void slit_part(struct surface *surface, struct search *search, const double *costs,
                      int point)
{
    int end = find_farthest(search, costs, find_farthest(search, costs, point));
    if (point_before(search, end) == cut_path(surface, search, end))
        set_seam(surface, pc_next(search->via[end]), true);
}

/* Gives each part that has neither boundary nor seam a first one. */
static void open_closed_parts(struct surface *surface, struct search *search, const double *costs)
{
    const struct pc_mesh *mesh = &surface->mesh;
    int count = mesh->points.count, *parts = pc_connected_sets(pc_mesh_triangles(mesh), count);
    bool *is_open = pc_alloc_zeroed(count, sizeof *is_open);
    for (int h = 0; h < 3 * mesh->count; h++)
        is_open[parts[mesh->corners[h]]] |= mesh->twins[h] < 0 || surface->is_seam[h];
    for (int i = 0; i < count; i++)
        if (parts[i] == i && mesh->leaving[i] >= 0 && !is_open[i])
            reach(search, i, -1, 0);
    spread(search, costs, NULL);
    struct pc_ints closing = find_closing_edges(surface, search, costs);
    for (int64_t i = closing.count - 1; i >= 0; i--) {
        int part = parts[mesh->corners[closing.items[i]]];
        if (!is_open[part])
            cut_loop(surface, search, closing.items[i]);
        is_open[part] = true;
    }
    for (int i = 0; i < count; i++)
        if (parts[i] == i && mesh->leaving[i] >= 0 && !is_open[i])
            slit_part(surface, search, costs, i);
    free(closing.items);
    free(is_open);
    free(parts);
}

static void mark_long_loops(bool *is_marked, const struct pc_mesh *mesh, double longest)
{
    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), mesh->twins);
    for (int i = 0; i < loops.count; i++) {
        const int *loop = loops.points + loops.starts[i];
        int count = loops.starts[i + 1] - loops.starts[i];
        bool is_long = pc_loop_length(mesh->points.at, loop, count) > longest;
        for (int k = 0; k < count; k++)
            is_marked[loop[k]] |= is_long;
    }
    pc_free_loops(&loops);
}

void open_handles(struct surface *surface, double longest_hole)
{
    const struct pc_mesh *mesh = &surface->mesh;
    double *costs = price_edges(mesh);
    struct search search = open_search(mesh);
    open_closed_parts(surface, &search, costs);

    reset_search(&search);
    bool *is_outline = find_outlines(mesh);
    mark_long_loops(is_outline, mesh, longest_hole);
    for (int h = 0; h < 3 * mesh->count; h++)
        if (is_outline[mesh->corners[h]] || surface->is_seam[h])
            reach(&search, mesh->corners[h], -1, 0);
    spread(&search, costs, NULL);
    struct pc_ints closing = find_closing_edges(surface, &search, costs);
    for (int i = 0; i < closing.count; i++) {
        set_seam(surface, closing.items[i], true);
        cut_path(surface, &search, mesh->corners[closing.items[i]]);
        cut_path(surface, &search, pc_head(mesh, closing.items[i]));
    }
    free(closing.items);
    free(is_outline);
    close_search(&search);
    free(costs);
}

void remove_obstacles(struct surface *surface)
{
    struct opening opening = open_seams(surface);
    if (has_obstacle(&opening))
        open_handles(surface, INFINITY);
    free_opening(&opening);
}
