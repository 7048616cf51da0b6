/* A point on a hole's rim is pulled from one side only. So the hole swells until it is convex, and
 * whatever reaches into it shrinks exponentially and flips. With the hole filled the mesh is a
 * disc, on which positive weights flip nothing (Floater 1997, Corollary 2). */
#include "holes.h"

#include "geom/meanvalue.h"
#include "geom/rings.h"

static bool is_on_hole(const struct problem *problem, const uint8_t *rim, int point)
{
    return rim[point] && problem->roles[point] == FREE && pc_degree(problem->graph, point) > 1;
}

bool has_holes(const struct problem *problem, const uint8_t *rim)
{
    for (int point = 0; rim && point < problem->graph.count; point++)
        if (is_on_hole(problem, rim, point))
            return true;
    return false;
}

/* The triangles that touch a hole, each taken at the first of its corners that is on one. */
static struct pc_mesh mesh_collars(const struct problem *problem, const uint8_t *rim,
                                   struct pc_points points)
{
    struct pc_graph graph = problem->graph;
    struct pc_ints corners = {0};
    for (int a = 0; a < graph.count; a++)
        for (int link = graph.starts[a] + 1;
             is_on_hole(problem, rim, a) && link < graph.starts[a + 1]; link++) {
            int b = graph.targets[link - 1], c = graph.targets[link];
            if (b == c || (b < a && is_on_hole(problem, rim, b)) ||
                (c < a && is_on_hole(problem, rim, c)))
                continue;
            pc_push(&corners, a);
            pc_push(&corners, b);
            pc_push(&corners, c);
        }
    struct pc_mesh mesh =
        pc_mesh_from(points, (struct pc_triangles){corners.items, (int)(corners.count / 3)});
    free(corners.items);
    return mesh;
}

/* Whether the mesh has the point's ring as one open fan, of edges with a length. A stream's rings
 * need not agree with each other. */
static bool has_whole_fan(const struct pc_mesh *mesh, struct pc_graph graph, int point)
{
    int link = graph.starts[point], last = graph.starts[point + 1] - 1, h = mesh->leaving[point];
    if (h < 0 || mesh->twins[h] != PC_BORDER)
        return false;
    const struct vec3 *at = mesh->points.at;
    for (; h >= 0 && link < last; h = pc_turn(mesh, h), link++)
        if (pc_head(mesh, h) != graph.targets[link] ||
            vec3_distance2(at[point], at[pc_head(mesh, h)]) == 0 ||
            vec3_distance2(at[point], at[pc_apex(mesh, h)]) == 0)
            return false;
    return h == PC_BORDER && link == last;
}

/* Fills each loop of whole fans, and returns for each point whether it is on one. */
static bool *fill_holes(struct pc_mesh *mesh, const struct problem *problem, const uint8_t *rim)
{
    int count = problem->graph.count;
    bool *is_pending = pc_alloc(count, sizeof *is_pending);
    bool *is_closed = pc_alloc_zeroed(count, sizeof *is_closed);
    for (int point = 0; point < count; point++)
        is_pending[point] =
            is_on_hole(problem, rim, point) && has_whole_fan(mesh, problem->graph, point);
    struct pc_ints cuts = {0};
    for (int first = 0; first < count; first++) {
        if (!is_pending[first])
            continue;
        int point = first, size = 0;
        for (; is_pending[point]; point = pc_head(mesh, mesh->leaving[point]), size++)
            is_pending[point] = false;
        if (point == first && size >= 3)
            pc_plan_filling(&cuts, mesh, first, PC_FLAT_FILLING);
    }
    for (int64_t i = 0; i < cuts.count; i++)
        is_closed[cuts.items[i]] = true;
    pc_fill(mesh, &cuts);
    free(cuts.items);
    free(is_pending);
    return is_closed;
}

int ring_size(const struct pc_mesh *mesh, int point)
{
    int size = 0;
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
        size++;
    return size;
}

void weigh_mesh_ring(int *targets, double *weights, int count, const struct pc_mesh *mesh,
                     int point)
{
    enum { USUAL_RING = 32 }; /* rings up to this size need no allocation */
    struct vec3 usual[USUAL_RING] = {{0}};
    struct vec3 *ring = count <= USUAL_RING ? usual : pc_alloc(count, sizeof *ring);
    for (int i = 0, h = mesh->leaving[point]; i < count; i++, h = pc_turn(mesh, h)) {
        targets[i] = pc_head(mesh, h);
        ring[i] = vec3_sub(mesh->points.at[targets[i]], mesh->points.at[point]);
    }
    pc_mean_value_weights(weights, ring, count, false);
    if (ring != usual)
        free(ring);
}

struct weighted_links link_across_holes(const struct problem *problem, const uint8_t *rim,
                                        struct pc_points points)
{
    struct pc_graph given = problem->graph;
    struct pc_mesh mesh = mesh_collars(problem, rim, points);
    bool *is_closed = fill_holes(&mesh, problem, rim);
    int *starts = pc_alloc(given.count + 1, sizeof *starts);
    starts[0] = 0;
    for (int point = 0; point < given.count; point++)
        starts[point + 1] =
            starts[point] + (is_closed[point] ? ring_size(&mesh, point) : pc_degree(given, point));
    int *targets = pc_alloc(starts[given.count], sizeof *targets);
    double *weights = pc_alloc(starts[given.count], sizeof *weights);
#pragma omp parallel for
    for (int point = 0; point < given.count; point++) {
        int to = starts[point], count = starts[point + 1] - to, from = given.starts[point];
        if (is_closed[point])
            weigh_mesh_ring(targets + to, weights + to, count, &mesh, point);
        for (int i = 0; i < count && !is_closed[point]; i++) {
            targets[to + i] = given.targets[from + i];
            weights[to + i] = problem->weights[from + i];
        }
    }
    free(is_closed);
    pc_free_mesh(&mesh);
    return (struct weighted_links){{starts, targets, given.count}, weights};
}

void free_weighted_links(struct weighted_links *links)
{
    pc_free_graph(links->graph);
    free(links->weights);
}
