#include "paths.h"

/* The cosines of the angles between normals from which an edge starts to count as a crease, 25
 * degrees, and counts fully, 45. A scan bevels a right angle into two of the latter. */
static const double blunt = 0.906, sharp = 0.707;

struct search open_search(const struct pc_mesh *mesh)
{
    struct search search = {.mesh = mesh,
                            .distance = pc_alloc(mesh->points.count, sizeof(double)),
                            .via = pc_alloc_filled(mesh->points.count, -1)};
    for (int i = 0; i < mesh->points.count; i++)
        search.distance[i] = INFINITY;
    return search;
}

void close_search(struct search *search)
{
    free(search->distance);
    free(search->via);
    free(search->queue.entries);
    free(search->reached.items);
    free(search->edges.items);
}

void reset_search(struct search *search)
{
    for (int i = 0; i < search->reached.count; i++) {
        search->distance[search->reached.items[i]] = INFINITY;
        search->via[search->reached.items[i]] = -1;
    }
    search->reached.count = search->queue.count = 0;
}

bool reach(struct search *search, int point, int via, double distance)
{
    if (!(distance < search->distance[point]))
        return false;
    if (isinf(search->distance[point]))
        pc_push(&search->reached, point);
    search->distance[point] = distance;
    search->via[point] = via;
    pc_heap_push(&search->queue, point, distance);
    return true;
}

int settle_next(struct search *search)
{
    const struct pc_mesh *mesh = search->mesh;
    while (search->queue.count > 0) {
        struct pc_heap_entry entry = pc_heap_pop(&search->queue);
        if (entry.cost > search->distance[entry.item])
            continue;
        search->edges.count = 0;
        for (int h = mesh->leaving[entry.item]; h >= 0; h = pc_turn(mesh, h)) {
            pc_push(&search->edges, h);
            if (mesh->twins[pc_previous(h)] < 0)
                pc_push(&search->edges, pc_previous(h));
        }
        return entry.item;
    }
    return -1;
}

int settle_within(struct search *search, double radius)
{
    int point = settle_next(search);
    if (point < 0 || search->distance[point] > radius)
        return -1;
    for (int i = 0; i < search->edges.count; i++) {
        int h = search->edges.items[i];
        reach(search, other_end(search->mesh, h, point), h,
              search->distance[point] + edge_length(search->mesh, h));
    }
    return point;
}

int spread(struct search *search, const double *costs, const bool *is_goal)
{
    for (int point; (point = settle_next(search)) >= 0;) {
        if (is_goal && is_goal[point])
            return point;
        for (int i = 0; i < search->edges.count; i++) {
            int h = search->edges.items[i];
            reach(search, other_end(search->mesh, h, point), h, search->distance[point] + costs[h]);
        }
    }
    return -1;
}

struct search search_inwards(const struct pc_mesh *mesh, const double *costs)
{
    struct search search = open_search(mesh);
    for (int point = 0; point < mesh->points.count; point++)
        if (pc_on_border(mesh, point))
            reach(&search, point, -1, 0);
    spread(&search, costs, NULL);
    return search;
}

int cut_path(struct surface *surface, const struct search *search, int point)
{
    for (; search->via[point] >= 0; point = point_before(search, point))
        set_seam(surface, search->via[point], true);
    return point;
}

double sharpness(const struct pc_mesh *mesh, int half_edge)
{
    if (mesh->twins[half_edge] < 0)
        return 0;
    struct vec3 a = pc_normal_at(mesh, half_edge), b = pc_normal_at(mesh, mesh->twins[half_edge]);
    double product = vec3_length(a) * vec3_length(b);
    double cosine = product > 0 ? vec3_dot(a, b) / product : 1;
    return pc_min(pc_max((blunt - cosine) / (blunt - sharp), 0), 1);
}

double *price_edges(const struct pc_mesh *mesh)
{
    double *costs = pc_alloc_zeroed(mesh->count, 3 * sizeof *costs);
    for (int h = 0; h < 3 * mesh->count; h++)
        if (mesh->twins[h] > h)
            costs[h] = costs[mesh->twins[h]] =
                edge_length(mesh, h) * (1 - (1 - CREASE_COST) * sharpness(mesh, h));
    return costs;
}
