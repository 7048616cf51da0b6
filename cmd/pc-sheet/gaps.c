/* Which loops of the border are real. A hole has room for a wide ball that is empty of samples. Any
 * other loop is a chance gap, or a tangle where sheets touch or cross, and is filled. */
#include "edits.h"
#include "steps.h"

#include "geom/corners.h"

#include <gsl/gsl_statistics_float.h>

/* The radius of that ball, in triangle radii. Ten million random points leave no such gap. */
static const double least_hole = 4;

/* Even sampling leaves smaller gaps, in proportion to its longest triangles (1.7 for random
 * points), so there a round hole may be as small as this. A longer loop may be a slit along a
 * crease. */
static const double least_even_hole = 2.75, random_unevenness = 1.7, shortest_even_edge = 0.4;
enum { ROUND_LOOP = 30 };

/* Balls are tried this share of their radius apart. */
static const double ball_step = 0.1;

/* On a real rim over half of the points have an open star, or one with an edge of more than this
 * many triangle radii. Where sheets touch or meet at a sharp crease, about a tenth do. */
static const double longest_star_edge = 5, least_rim_share = 0.3;

/* The edges of a rim are usually under this many triangle radii. */
static const double rim_edge = 3;

/* The span of a loop is its squared length over its part's area: 4 pi for the rim of a flat disc.
 * From this span on, a part's longest loop is its outline even if it is narrow. */
static const double outline_span = 1;

/* A scan is closed, with dropouts, if no hole has a larger radius or span than these. */
static const double dropout_radius = 8, dropout_span = 0.06;

/* A filling above this share of its part's area would be a second layer over the surface. */
static const double largest_filling = 0.15;

/* In triangle radii. A tangle stays open if what its filling has over the first from any sample
 * would make a band along the loop that is wider than the second. */
static const double off_samples = 1.5, widest_band = 1.2;

/* Under this many triangles, a tangle larger than a dropout cannot be told from an opening. The
 * part is then not claimed to be closed, and its longest loop is its outline. */
enum { COARSE_PART = 4000 };

enum { CORE_STEP = 16 }; /* the core's parts are so large that a sample tells their area */

struct part {
    double area, length; /* the second of its longest loop */
    int triangles, longest;
    bool is_open;
};

struct gaps {
    struct pc_mesh *mesh;
    const struct survey *survey;
    struct pc_loops loops;
    struct pc_ints cuts;
};

static const int *points_of(const struct gaps *gaps, int loop)
{
    return gaps->loops.points + gaps->loops.starts[loop];
}

static int count_of(const struct gaps *gaps, int loop)
{
    return gaps->loops.starts[loop + 1] - gaps->loops.starts[loop];
}

static int first_point(const struct gaps *gaps, int loop)
{
    return points_of(gaps, loop)[0];
}

static double length_of(const struct gaps *gaps, int loop)
{
    return pc_loop_length(gaps->mesh->points.at, points_of(gaps, loop), count_of(gaps, loop));
}

/* The radius of triangles along a loop. Where points come in tight clusters, their stars understate
 * it, but the edges that make up most of the loop's length do not. */
static double size_along(const struct gaps *gaps, int loop)
{
    const int *points = points_of(gaps, loop);
    int count = count_of(gaps, loop);
    float *sizes = pc_alloc(count, sizeof *sizes);
    double squares = 0;
    for (int i = 0; i < count; i++) {
        sizes[i] = gaps->survey->sizes[points[i]];
        squares += vec3_distance2(gaps->mesh->points.at[points[i]],
                                  gaps->mesh->points.at[points[(i + 1) % count]]);
    }
    double median = gsl_stats_float_select(sizes, 1, (size_t)count, (size_t)count / 2);
    free(sizes);
    return pc_max(median, squares / length_of(gaps, loop) / rim_edge);
}

/* Whether a loop is short, and has no two points much closer than its triangles are large. */
static bool is_even(const struct gaps *gaps, int loop)
{
    const int *points = points_of(gaps, loop);
    int count = count_of(gaps, loop);
    if (count > ROUND_LOOP)
        return false;
    const struct pc_mesh *mesh = gaps->mesh;
    double least = shortest_even_edge * size_along(gaps, loop);
    for (int i = 0; i < count; i++)
        for (int h = mesh->leaving[points[i]]; h >= 0; h = pc_turn(mesh, h))
            if (vec3_distance(mesh->points.at[points[i]], mesh->points.at[pc_head(mesh, h)]) <
                least)
                return false;
    return true;
}

/* Whether a ball with its centre on the triangle holds no sample. Halves the triangle for as long
 * as the clearance at its middle leaves that open. */
static bool has_empty_ball(const struct tree *tree, const struct vec3 corners[3], double radius)
{
    struct vec3 middle =
        vec3_scale(vec3_add(corners[0], vec3_add(corners[1], corners[2])), 1.0 / 3);
    int longest = 0;
    double extent = 0, sides[3];
    for (int i = 0; i < 3; i++) {
        extent = pc_max(extent, vec3_distance(middle, corners[i]));
        sides[i] = vec3_distance2(corners[i], corners[(i + 1) % 3]);
        longest = sides[i] > sides[longest] ? i : longest;
    }
    struct nearest nearest = nearest_within(tree, middle, radius);
    if (nearest.point < 0 || sqrt(nearest.square) + extent <= radius ||
        extent <= ball_step * radius)
        return nearest.point < 0;
    struct vec3 a = corners[longest], b = corners[(longest + 1) % 3],
                c = corners[(longest + 2) % 3];
    struct vec3 half = vec3_scale(vec3_add(a, b), 0.5);
    return has_empty_ball(tree, (struct vec3[]){a, half, c}, radius) ||
           has_empty_ball(tree, (struct vec3[]){half, b, c}, radius);
}

/* Plans a filling, and says whether all of it lies within `radii` of some sample. */
static bool plan_narrow_filling(struct gaps *gaps, const struct part *part, int loop, double radii)
{
    const struct vec3 *at = gaps->mesh->points.at;
    const float *sizes = gaps->survey->sizes;
    gaps->cuts.count = 0;
    if (!pc_plan_filling(&gaps->cuts, gaps->mesh, first_point(gaps, loop), PC_SHORT_FILLING))
        return false;
    double size = size_along(gaps, loop), area = 0;
    for (const int *c = gaps->cuts.items; c < gaps->cuts.items + gaps->cuts.count; c += 3) {
        double radius = radii * pc_max(size, (sizes[c[0]] + sizes[c[1]] + sizes[c[2]]) / 3);
        if (has_empty_ball(&gaps->survey->tree, (struct vec3[]){at[c[0]], at[c[1]], at[c[2]]},
                           radius))
            return false;
        area += vec3_length(vec3_area_normal(at[c[0]], at[c[1]], at[c[2]])) / 2;
    }
    return area <= largest_filling * part->area;
}

/* Whether the planned filling of a long loop spans empty space, instead of running along samples.
 */
static bool is_web(const struct gaps *gaps, int loop)
{
    const struct vec3 *at = gaps->mesh->points.at;
    double area = 0;
    if (count_of(gaps, loop) <= ROUND_LOOP)
        return false;
    for (const int *c = gaps->cuts.items; c < gaps->cuts.items + gaps->cuts.count; c += 3) {
        struct vec3 centre = vec3_scale(vec3_add(at[c[0]], vec3_add(at[c[1]], at[c[2]])), 1.0 / 3);
        struct nearest nearest = nearest_within(&gaps->survey->tree, centre, INFINITY);
        if (sqrt(nearest.square) > off_samples * gaps->survey->sizes[nearest.point])
            area += vec3_length(vec3_area_normal(at[c[0]], at[c[1]], at[c[2]])) / 2;
    }
    return area > widest_band * length_of(gaps, loop) * size_along(gaps, loop);
}

static struct part *find_longest_loops(const struct gaps *gaps, const int *labels, int count)
{
    struct part *parts = pc_alloc_zeroed(count, sizeof *parts);
    for (int loop = 0; loop < gaps->loops.count; loop++) {
        struct part *part = &parts[labels[first_point(gaps, loop)]];
        double length = length_of(gaps, loop);
        part->longest = length > part->length ? loop : part->longest;
        part->length = pc_max(length, part->length);
    }
    return parts;
}

/* Whether samples go on beyond most of a loop: its points' stars reach round them by short edges.
 */
static bool is_tangle(const struct gaps *gaps, int loop)
{
    const struct vec3 *at = gaps->mesh->points.at;
    double longest = longest_star_edge * size_along(gaps, loop);
    int on_rim = 0;
    for (int i = 0; i < count_of(gaps, loop); i++) {
        int point = points_of(gaps, loop)[i];
        const struct star *star = &gaps->survey->stars[point];
        bool is_open = star->count < 3;
        for (int k = 0; k < star->count; k++)
            is_open |=
                star->ring[k] == GAP || vec3_distance(at[point], at[star->ring[k]]) > longest;
        on_rim += is_open;
    }
    return on_rim < least_rim_share * count_of(gaps, loop);
}

static bool is_outline(const struct part *part, int loop, bool is_tangled)
{
    double least_span = part->triangles < COARSE_PART ? dropout_span
                        : is_tangled                  ? INFINITY
                                                      : outline_span;
    return loop == part->longest && part->length * part->length >= least_span * part->area;
}

/* How many times the local size the longest few triangles are. */
static double unevenness(const struct pc_mesh *mesh, const float *sizes)
{
    enum { SAMPLES = 4096 };
    float ratios[SAMPLES];
    const struct vec3 *at = mesh->points.at;
    for (int i = 0; i < SAMPLES; i++) {
        const int *c = mesh->corners + 3 * ((int64_t)i * mesh->count / SAMPLES);
        double longest =
            pc_max(vec3_distance(at[c[0]], at[c[1]]),
                   pc_max(vec3_distance(at[c[1]], at[c[2]]), vec3_distance(at[c[2]], at[c[0]])));
        double size = (sizes[c[0]] + sizes[c[1]] + sizes[c[2]]) / 3;
        ratios[i] = size > 0 ? (float)(longest / 2 / size) : INFINITY;
    }
    return gsl_stats_float_select(ratios, 1, SAMPLES, SAMPLES - SAMPLES / 50);
}

void fill_gaps(struct surface *surface, const struct survey *survey)
{
    struct pc_mesh *mesh = &surface->mesh;
    const int *parts = surface->parts;
    struct gaps gaps = {mesh, survey, find_loops(mesh), {0}};
    struct part *measures = find_longest_loops(&gaps, parts, surface->part_count);
    for (int t = 0, step = 1; t < mesh->count; t += step) {
        struct part *part = &measures[parts[mesh->corners[3 * t]]];
        step = t + CORE_STEP < surface->core_count ? CORE_STEP : 1;
        part->area += step * vec3_length(pc_normal_at(mesh, 3 * t)) / 2;
        part->triangles += step;
    }
    struct pc_ints dropouts = {0};
    double evenly =
        mesh->count ? least_hole * unevenness(mesh, survey->sizes) / random_unevenness : 0;
    evenly = pc_max(least_even_hole, pc_min(evenly, least_hole));
    for (int loop = 0; loop < gaps.loops.count; loop++) {
        struct part *part = &measures[parts[first_point(&gaps, loop)]];
        bool is_tangled = is_tangle(&gaps, loop), may_fill = !is_outline(part, loop, is_tangled);
        double radii = is_tangled ? dropout_radius : is_even(&gaps, loop) ? evenly : least_hole;
        bool is_narrow = may_fill && plan_narrow_filling(&gaps, part, loop, radii);
        if (is_narrow && !(is_tangled && is_web(&gaps, loop)))
            pc_fill(mesh, &gaps.cuts);
        else if (!is_narrow && may_fill &&
                 pow(length_of(&gaps, loop), 2) < dropout_span * part->area &&
                 plan_narrow_filling(&gaps, part, loop, dropout_radius))
            pc_push(&dropouts, loop);
        else
            part->is_open = true;
    }
    for (int64_t i = 0; i < dropouts.count; i++) {
        int loop = dropouts.items[i];
        const struct part *part = &measures[parts[first_point(&gaps, loop)]];
        if (!part->is_open && plan_narrow_filling(&gaps, part, loop, dropout_radius))
            pc_fill(mesh, &gaps.cuts);
    }
    free(dropouts.items);
    free(measures);
    free(gaps.cuts.items);
    pc_free_loops(&gaps.loops);
}

void fill_holes(struct surface *surface)
{
    struct pc_mesh *mesh = &surface->mesh;
    const int *parts = surface->parts;
    struct gaps gaps = {.mesh = mesh, .loops = find_loops(mesh)};
    struct part *measures = find_longest_loops(&gaps, parts, surface->part_count);
    for (int loop = 0; loop < gaps.loops.count; loop++) {
        int point = first_point(&gaps, loop);
        if (loop != measures[parts[point]].longest &&
            pc_plan_filling(&gaps.cuts, mesh, point, PC_SHORT_FILLING))
            pc_fill(mesh, &gaps.cuts);
    }
    free(measures);
    free(gaps.cuts.items);
    pc_free_loops(&gaps.loops);
}
