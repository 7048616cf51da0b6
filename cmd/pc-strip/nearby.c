#include "nearby.h"

#include "alloc.h"
#include "nearest.h"
#include "plane.h"

enum {
    NARROWEST = 16, /* spans the chance gaps of a random sample */
    WIDEST = 128,   /* spans scan lines about 40 spacings apart */
    TRIALS = 1000,
    MOST_THIN_TRIALS = TRIALS / 50 /* rims and wires make some rows thin at any width */
};

/* Points whose second variance is below this share of the first lie along one line. */
static const double thin_share = 0.1;

/* A point this many times beyond a neighbour's own row is not on the same surface. */
static const double stray_factor = 3;

static bool is_wide_enough(const struct pc_index *index, struct pc_points points, int width)
{
    int thin = 0, row[WIDEST];
    for (int64_t trial = 0; trial < TRIALS; trial++) {
        const struct vec3 *point = &points.at[trial * points.count / TRIALS];
        pc_find_nearest(index, (const double *)point, 1, width, row, NULL);
        struct pc_plane plane = pc_fit_plane(points.at, row, width);
        thin += plane.variances[1] < thin_share * plane.variances[0];
    }
    return thin <= MOST_THIN_TRIALS;
}

static void cut_strays_loose(struct nearby nearby, struct pc_points points)
{
    double *reaches = pc_alloc(points.count, sizeof *reaches);
    for (int i = 0; i < points.count; i++) {
        int farthest = nearby_row(nearby, i)[nearby.width - 1];
        reaches[i] = stray_factor * vec3_distance(points.at[i], points.at[farthest]);
    }
#pragma omp parallel for
    for (int i = 0; i < points.count; i++) {
        int *row = nearby_row(nearby, i);
        for (int k = 0; k < nearby.width; k++)
            if (vec3_distance(points.at[i], points.at[row[k]]) > reaches[row[k]])
                row[k] = i;
    }
    free(reaches);
}

struct nearby find_nearby(struct pc_points points)
{
    struct pc_index *index = pc_build_index(pc_as_coordinates(points));
    int width = NARROWEST;
    while (width < WIDEST && width < points.count && !is_wide_enough(index, points, width))
        width *= 2;
    width = width < points.count ? width : points.count;
    struct nearby nearby = {pc_alloc(points.count, (size_t)width * sizeof(int)), width};
    pc_find_nearest(index, (const double *)points.at, points.count, width, nearby.points, NULL);
    pc_free_index(index);
    cut_strays_loose(nearby, points);
    return nearby;
}
