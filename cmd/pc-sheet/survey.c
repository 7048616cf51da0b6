/* Finds the stars. If noise keeps them from agreeing, it finds them on a smoothed copy of the
 * points, as in scale-space meshing (Digne, Morel, Souzani and Lartigue 2011). */
#include "survey.h"

#include "report.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* The share of their triangles that stars agree on: more than the first on clean scans, even coarse
 * ones; less than the second in a volume; and less than the third along a curve, unless there are
 * too few points to tell. */
static const double clean_agreement = 0.8, volume_agreement = 0.5, curve_agreement = 0.2;
enum { FEW_POINTS = 64 };

/* The stars of a few runs of leaves tell a noisy scan, before all are found in vain. */
enum { SAMPLED_RUNS = 32, LEAVES_IN_RUN = 8 };

/* A run misses the long triangles that leave it, which agree least. On rough scans the sample's
 * agreement is too high by this much or more. */
static const double sample_bias = 0.02;

/* Points lie on a line if the second variance is below this share of the first. */
static const double collinear = 1e-12;

/* The points fill a volume if more than this share of them lie on no surface. */
static const double volume_share = 0.7;

/* Cosines. A depth camera's rays are within the first of its terraces' normal. On a surface that
 * they meet at less than the second, rounding does little harm. */
static const double within_view = 0.7, least_slide = 0.25;

enum { NOISE_SAMPLES = 1024 };

/* Judged without the ends of the order, so that a far outlier does not make a line of the rest. */
static bool is_collinear(const struct vec3 *points, int count)
{
    enum { SAMPLES = 4096 };
    int margin = count / 16, step = 1 + count / SAMPLES, used = 0, sample[SAMPLES];
    for (int point = margin; point < count - margin; point += step)
        sample[used++] = point;
    struct pc_plane plane = pc_fit_plane(points, sample, used);
    return plane.variances[1] <= collinear * plane.variances[0];
}

static double share_of(struct tally tally)
{
    return tally.triangles ? (double)tally.agreed / (double)tally.triangles : 1;
}

/* Lists the points whose stars it has found. */
static double sample_agreement(struct pc_ints *known, const struct tree *tree,
                               struct starfield field)
{
    int64_t agreed = 0, triangles = 0;
    int firsts[SAMPLED_RUNS], ends[SAMPLED_RUNS];
#pragma omp parallel for schedule(dynamic) reduction(+ : agreed, triangles)
    for (int run = 0; run < SAMPLED_RUNS; run++) {
        int leaf = (int)(run * tree->leaves.count / SAMPLED_RUNS);
        firsts[run] = tree->nodes[tree->leaves.items[leaf]].first;
        ends[run] = tree->nodes[tree->leaves.items[leaf + LEAVES_IN_RUN]].first;
        find_stars(field, tree, leaf, LEAVES_IN_RUN);
        struct tally tally = compare_stars(field.stars, firsts[run], ends[run]);
        agreed += tally.agreed;
        triangles += tally.triangles;
    }
    for (int run = 0; run < SAMPLED_RUNS; run++)
        for (int point = firsts[run]; point < ends[run]; point++)
            pc_push(known, point);
    return share_of((struct tally){agreed, triangles}) - sample_bias;
}

static double find_agreement(const struct tree *tree, struct starfield field)
{
    find_stars(field, tree, 0, (int)tree->leaves.count);
    double agreement = share_of(compare_stars(field.stars, 0, tree->nodes[0].count));
    pc_note("stars agreed %.3f", agreement);
    return agreement;
}

struct roughness {
    double agreement;
    struct vec3 terraces;
};

static bool is_rough(struct roughness found)
{
    return found.agreement < clean_agreement || vec3_dot(found.terraces, found.terraces) > 0;
}

/* Finds all the stars, unless `may_stop` is set and a sample of them is rough. */
static struct roughness measure_roughness(const struct tree *tree, struct starfield field,
                                          bool may_stop)
{
    struct pc_ints known = {0};
    struct roughness found = {.agreement = 1};
    if (may_stop && tree->leaves.count > 2 * SAMPLED_RUNS * LEAVES_IN_RUN) {
        found.agreement = sample_agreement(&known, tree, field);
        found.terraces = find_terraces(tree, field, known);
        free(known.items);
    }
    if (!is_rough(found)) {
        found.agreement = find_agreement(tree, field);
        found.terraces = find_terraces(tree, field, (struct pc_ints){0});
    }
    return found;
}

/* Rounding moved the points along the scanner's rays, or else along the terraces' normal. They go
 * back the same way, and so keep their order across it. */
static void slide_back(struct cloud *cloud, const struct survey *survey, struct vec3 normal,
                       int count)
{
    struct vec3 middle = vec3_unit(vec3_sub(cloud->at[count / 2], survey->scanner));
    bool has_rays = fabs(vec3_dot(middle, normal)) > within_view;
#pragma omp parallel for
    for (int point = 0; point < count; point++) {
        struct vec3 from = survey->rough[cloud->rows[point]];
        struct vec3 way = has_rays ? vec3_unit(vec3_sub(from, survey->scanner)) : normal;
        struct vec3 shift = vec3_sub(cloud->at[point], from);
        double along = vec3_dot(shift, way), square = vec3_dot(shift, shift);
        if (along * along > least_slide * least_slide * square)
            cloud->at[point] = vec3_add(from, vec3_scale(way, square / along));
    }
}

/* The root mean square; 0 if most points stayed where they were. */
static double typical_shift(const struct cloud *cloud, const struct vec3 *rough, int count)
{
    double shifts[NOISE_SAMPLES];
    for (int i = 0; i < NOISE_SAMPLES; i++) {
        int point = (int)((int64_t)i * count / NOISE_SAMPLES);
        shifts[i] = vec3_distance(cloud->at[point], rough[cloud->rows[point]]);
    }
    double spread = gsl_stats_sd_with_fixed_mean(shifts, 1, NOISE_SAMPLES, 0);
    return gsl_stats_median(shifts, 1, NOISE_SAMPLES) > 0 ? spread : 0;
}

/* Moves the outliers behind the other points, which keep their order. Returns how many those are.
 */
static int set_outliers_aside(struct cloud *cloud, const bool *is_outlier, int count)
{
    int kept = 0;
    for (int point = 0; point < count; point++)
        if (!is_outlier[point]) {
            struct vec3 at = cloud->at[point];
            int row = cloud->rows[point];
            cloud->at[point] = cloud->at[kept];
            cloud->rows[point] = cloud->rows[kept];
            cloud->at[kept] = at;
            cloud->rows[kept++] = row;
        }
    return kept;
}

/* Smooths the tree's points, and makes a new tree of those that lie on a surface. */
static void smooth_cloud(struct survey *survey, struct cloud *cloud,
                         const struct siblings *siblings, struct roughness roughness, bool force)
{
    double agreement = roughness.agreement;
    int count = survey->tree.nodes[0].count, outliers = 0;
    survey->rough = pc_alloc(cloud->row_count, sizeof *survey->rough);
    for (int point = 0; point < cloud->count; point++)
        survey->rough[cloud->rows[point]] = cloud->at[point];
    bool *is_outlier = pc_alloc_zeroed(count, sizeof *is_outlier);
    siblings->smooth(siblings->context, cloud->at, is_outlier, count);
    slide_back(cloud, survey, roughness.terraces, count);
    for (int point = 0; point < count; point++)
        if (is_outlier[point] && (outliers++ == 0 || 2 * point < count))
            survey->example = cloud->rows[point];
    bool is_volume = outliers > volume_share * count || count - outliers < 3;
    if (is_volume && agreement < volume_agreement && !force)
        survey->shape = agreement < curve_agreement ? CURVE : VOLUME;
    count = is_volume ? count : set_outliers_aside(cloud, is_outlier, count);
    survey->noise = typical_shift(cloud, survey->rough, count);
    free_tree(&survey->tree);
    survey->tree = build_tree(cloud->at, cloud->rows, count);
    free(is_outlier);
}

/* Gives each follower its leader and the follower before it as its neighbours, and moves it as
 * smoothing moved the leader. An outlier has no neighbours. */
static void attach_the_rest(struct starfield field, struct cloud *cloud,
                            const struct survey *survey)
{
    const int *leaders = cloud->leaders.items;
    int first = cloud->count - (int)cloud->leaders.count;
    for (int point = survey->tree.nodes[0].count; point < cloud->count; point++) {
        field.stars[point] = (struct star){.count = 0};
        memset(field.stars[point].ring, GAP, sizeof field.stars[point].ring);
        field.radii[point] = 0;
    }
    if (first == cloud->count)
        return;
    int *places = pc_alloc(cloud->row_count, sizeof *places);
    for (int point = 0; point < first; point++)
        places[cloud->rows[point]] = point;
    for (int i = 0, point = first; point < cloud->count; i++, point++) {
        struct star *star = &field.stars[point];
        int leader = star->ring[star->count++] = places[leaders[i]];
        if (i > 0 && leaders[i - 1] == leaders[i])
            star->ring[star->count++] = point - 1;
        if (survey->rough)
            cloud->at[point] =
                vec3_add(cloud->at[point], vec3_sub(cloud->at[leader], survey->rough[leaders[i]]));
    }
    free(places);
}

struct survey survey_cloud(struct cloud *cloud, struct vec3 viewpoint,
                           const struct siblings *siblings, bool force)
{
    int count = cloud->count - (int)cloud->leaders.count;
    if (cloud->count < 3 || is_collinear(cloud->at, count))
        return (struct survey){.shape = cloud->count < 3 ? TOO_FEW : CURVE};
    struct survey survey = {
        .shape = SURFACE, .scanner = viewpoint, .tree = build_tree(cloud->at, cloud->rows, count)};
    if (siblings->loft && lies_along_lines(&survey.tree))
        survey.lofted =
            siblings->loft(siblings->context, (struct pc_points){cloud->at, cloud->count});
    if (survey.lofted.count)
        return survey;

    survey.stars = pc_alloc(cloud->count, sizeof *survey.stars);
    struct starfield field = {survey.stars, pc_alloc(cloud->count, sizeof *field.radii)};
    bool may_smooth = siblings->smooth && count > FEW_POINTS;
    struct roughness roughness = measure_roughness(&survey.tree, field, may_smooth);
    double agreement = roughness.agreement;
    if (may_smooth && is_rough(roughness)) {
        smooth_cloud(&survey, cloud, siblings, roughness, force);
        agreement = survey.shape != SURFACE ? 1 : find_agreement(&survey.tree, field);
    }
    if (agreement < curve_agreement && count > FEW_POINTS)
        survey.shape = CURVE;
    if (survey.shape == SURFACE) {
        attach_the_rest(field, cloud, &survey);
        survey.sizes = local_sizes(field, cloud->count);
        find_clutter(&survey);
    }
    free(field.radii);
    return survey;
}

void restore_cloud(struct cloud *cloud, struct survey *survey)
{
    if (!survey->rough)
        return;
#pragma omp parallel for
    for (int point = 0; point < cloud->count; point++)
        cloud->at[point] = survey->rough[cloud->rows[point]];
    refit_tree(&survey->tree);
}

void free_survey(struct survey *survey)
{
    free_tree(&survey->tree);
    free(survey->stars);
    free(survey->sizes);
    free((void *)survey->lofted.corners);
    free(survey->rough);
}
