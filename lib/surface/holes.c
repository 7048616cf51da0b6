/* A point on the rim of a hole has neighbours on one side only, so a convex combination drags it
 * outwards: the hole swells in s,t and the surface round it is squeezed. A spline that continues
 * that steep slope into the hole overshoots by far. With a fan of triangles across each hole, mean
 * value weights give it about its true size. */
#include "holes.h"

#include "meanvalue.h"
#include "nearest.h"
#include "rings.h"
#include "system.h"

/* The rings of the capped mesh. The caps' centres are added to `points`, which has room. */
static struct pc_rings cap_holes(struct vec3 *points, const struct pc_piece *piece,
                                 struct pc_loops holes)
{
    int count = piece->mesh.count + holes.starts[holes.count];
    int *corners = pc_alloc_copy(piece->mesh.corners, piece->mesh.count, sizeof(int[3]));
    corners = pc_resize(corners, count, sizeof(int[3]));
    for (int k = 0, *to = corners + 3 * piece->mesh.count; k < holes.count; k++) {
        const int *rim = holes.points + holes.starts[k];
        int length = holes.starts[k + 1] - holes.starts[k], centre = piece->points.count + k;
        points[centre] = (struct vec3){0, 0, 0};
        for (int i = 0; i < length; i++) {
            points[centre] = vec3_add(points[centre], vec3_scale(points[rim[i]], 1.0 / length));
            *to++ = rim[(i + 1) % length];
            *to++ = rim[i];
            *to++ = centre;
        }
    }
    struct pc_rings rings = pc_rings_of_triangles((struct pc_triangles){corners, count},
                                                  piece->points.count + holes.count);
    free(corners);
    return rings;
}

static double *weigh_rings(struct pc_rings rings, const struct vec3 *points)
{
    struct pc_graph graph = rings.graph;
    double *weights = pc_alloc(graph.starts[graph.count], sizeof *weights);
    struct vec3 *offsets = NULL;
    int64_t capacity = 0;
    for (int point = 0; point < graph.count; point++) {
        int first = graph.starts[point], degree = pc_degree(graph, point);
        offsets = pc_reserve(offsets, &capacity, degree + 1, sizeof *offsets);
        for (int k = 0; k < degree; k++)
            offsets[k] = vec3_sub(points[graph.targets[first + k]], points[point]);
        pc_mean_value_weights(weights + first, offsets, degree, rings.rim[point]);
    }
    free(offsets);
    return weights;
}

/* Points that no chain of links joins to the loop are absent. */
static uint8_t *assign_roles(struct pc_graph graph, const int *loop, int count)
{
    int *sets = pc_new_sets(graph.count);
    for (int point = 0; point < graph.count; point++)
        for (int link = graph.starts[point]; link < graph.starts[point + 1]; link++)
            pc_join_sets(sets, point, graph.targets[link]);
    uint8_t *roles = pc_alloc(graph.count, sizeof *roles);
    for (int point = 0; point < graph.count; point++)
        roles[point] = pc_find_set(sets, point) == pc_find_set(sets, loop[0]) ? PC_FREE : PC_ABSENT;
    for (int i = 0; i < count; i++)
        roles[loop[i]] = PC_PINNED;
    free(sets);
    return roles;
}

/* An absent point gets the parameters of the nearest that is not. */
static void adopt_parameters(struct pc_piece *piece, const struct vec2 *solved,
                             const uint8_t *roles)
{
    struct vec3 *points = pc_alloc(piece->points.count, sizeof *points);
    struct pc_ints present = {0};
    for (int i = 0; i < piece->points.count; i++)
        if (roles[i] != PC_ABSENT) {
            points[present.count] = piece->points.at[i];
            pc_push(&present, i);
            piece->parameters[i] = solved[i];
        }
    if (present.count < piece->points.count) {
        struct pc_index *index =
            pc_build_index(pc_as_coordinates((struct pc_points){points, (int)present.count}));
        for (int i = 0, nearest = 0; i < piece->points.count; i++)
            if (roles[i] == PC_ABSENT) {
                pc_find_nearest(index, (const double *)&piece->points.at[i], 1, 1, &nearest, NULL);
                piece->parameters[i] = solved[present.items[nearest]];
            }
        pc_free_index(index);
    }
    free(present.items);
    free(points);
}

void pc_solve_with_caps(struct pc_piece *piece, struct pc_loops holes, const int *loop, int count)
{
    int total = piece->points.count + holes.count;
    struct vec3 *points = pc_alloc(total, sizeof *points);
    struct vec2 *parameters = pc_alloc_zeroed(total, sizeof *parameters);
    for (int i = 0; i < piece->points.count; i++) {
        points[i] = piece->points.at[i];
        parameters[i] = piece->parameters[i];
    }
    struct pc_rings rings = cap_holes(points, piece, holes);
    double *weights = weigh_rings(rings, points);
    uint8_t *roles = assign_roles(rings.graph, loop, count);
    struct pc_problem problem = {.graph = rings.graph, .weights = weights, .roles = roles};
    struct pc_system system = pc_build_system(&problem, parameters);
    free(weights);
    free(points);

    struct vec2 *solution = pc_alloc(system.count, sizeof *solution);
    for (int row = 0; row < system.count; row++)
        solution[row] = parameters[system.points[row]];
    if (pc_solve_by_multigrid(solution, &system)) {
        pc_spread_solution(parameters, &problem, &system, solution);
        adopt_parameters(piece, parameters, roles);
    }
    free(solution);
    pc_free_system(&system);
    free(roles);
    pc_free_rings(rings);
    free(parameters);
}
