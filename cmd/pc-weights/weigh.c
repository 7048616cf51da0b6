#include "weigh.h"

#include "alloc.h"
#include "geom/order.h"
#include "geom/plane.h"

enum { AHEAD = 32 }; /* links whose targets are fetched in advance */

/* A link without length counts as this share of the longest. */
static const double shortest_share = 1e-12;

/* The ball is open, so it is this much wider than its longest link, which then still counts. */
static const double support = 1.1;

/* Floater and Reimers 2001, methods 1 and 2; Floater 1997, section 5. */
double reciprocal_kernel(double share, double power)
{
    return power == 1 ? 1 / share : pow(share, -power);
}

/* Floater's curve reconstruction asks for a smooth function that falls to zero at the ball's rim
 * (eq. 2.2, figure 3). This is Wendland's C2 function. */
double radial_kernel(double share, double power)
{
    (void)power;
    double rest = 1 - share / support;
    return rest * rest * rest * rest * (5 - 4 * rest);
}

static void normalize(double *weights, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights[i];
    for (int i = 0; i < count; i++)
        weights[i] /= sum;
}

void weigh_by_distance(double *weights, struct pc_coordinates points, struct pc_graph graph,
                       const double *radii, kernel *weigh, double power)
{
#pragma omp parallel for schedule(dynamic, 4096)
    for (int point = 0; point < graph.count; point++) {
        int first = graph.starts[point], end = graph.starts[point + 1];
        double longest = 0;
        for (int link = first; link < end; link++) {
            weights[link] = pc_distance(points, point, graph.targets[link]);
            longest = pc_max(longest, weights[link]);
        }
        longest = radii ? radii[point] : longest;
        for (int link = first; link < end; link++)
            weights[link] =
                weigh(longest > 0 ? pc_max(weights[link] / longest, shortest_share) : 1, power);
        normalize(weights + first, end - first);
    }
}

/* Room for one ring. */
struct scratch {
    struct vec3 *offsets, *sorted;
    double *weights;
    uint64_t *angles;
    int *places;
};

static void weigh_unordered(double *weights, const struct scratch *scratch, int count,
                            ring_weigher *weigh)
{
    scratch->offsets[count] = (struct vec3){0, 0, 0};
    struct pc_plane plane = pc_fit_plane(scratch->offsets, NULL, count + 1);
    plane.centre = scratch->offsets[count];
    for (int i = 0; i < count; i++) {
        struct vec2 flat = pc_project(&plane, scratch->offsets[i]);
        scratch->angles[i] = (uint64_t)ldexp(atan2(flat.y, flat.x) + 4, 50);
        scratch->places[i] = i;
    }
    pc_sort_by_key(scratch->angles, scratch->places, count);
    for (int i = 0; i < count; i++)
        scratch->sorted[i] = scratch->offsets[scratch->places[i]];
    weigh(scratch->weights, scratch->sorted, count, false);
    for (int i = 0; i < count; i++)
        weights[scratch->places[i]] = scratch->weights[i];
}

/* False if there is no ring to weigh: a single link, or one without length. */
static bool gather_ring(struct vec3 *offsets, struct pc_points points, struct pc_graph graph,
                        int point)
{
    bool is_ring = pc_degree(graph, point) >= 2;
    for (int link = graph.starts[point]; link < graph.starts[point + 1]; link++, offsets++) {
        if (link < graph.starts[graph.count] - AHEAD)
            pc_fetch_point(pc_as_coordinates(points), graph.targets[link + AHEAD]);
        *offsets = vec3_sub(points.at[graph.targets[link]], points.at[point]);
        is_ring &= vec3_dot(*offsets, *offsets) > 0;
    }
    return is_ring;
}

void weigh_rings(double *weights, struct pc_points points, struct pc_rings rings,
                 ring_weigher *weigh)
{
    struct pc_graph graph = rings.graph;
    int most = 0;
    for (int point = 0; point < graph.count; point++)
        most = pc_degree(graph, point) > most ? pc_degree(graph, point) : most;
#pragma omp parallel
    {
        struct scratch scratch = {pc_alloc(most + 1, sizeof(struct vec3)),
                                  pc_alloc(most, sizeof(struct vec3)),
                                  pc_alloc(most, sizeof(double)), pc_alloc(most, sizeof(uint64_t)),
                                  pc_alloc(most, sizeof(int))};
#pragma omp for
        for (int point = 0; point < graph.count; point++) {
            double *own = weights + graph.starts[point];
            int count = pc_degree(graph, point);
            if (!gather_ring(scratch.offsets, points, graph, point))
                for (int i = 0; i < count; i++)
                    own[i] = 1;
            else if (rings.rim)
                weigh(own, scratch.offsets, count, rings.rim[point]);
            else
                weigh_unordered(own, &scratch, count, weigh);
            normalize(own, count);
        }
        free(scratch.offsets);
        free(scratch.sorted);
        free(scratch.weights);
        free(scratch.angles);
        free(scratch.places);
    }
}
