#include "cloud.h"

#include "clusters.h"
#include "geom/box.h"

#include <float.h>

/* A smaller cloud is enlarged, since sizes are floats and some tests multiply six lengths. */
static const double least_extent = 1e-9;

/* Keeps those products finite, for a tiny cloud that lies far out. */
static const double farthest = 1e40;

enum { EXTENT_SAMPLES = 64, AHEAD = 16 /* points whose rows are fetched in advance */ };

static double choose_scale(const struct cloud *cloud)
{
    struct pc_box box = pc_empty_box();
    for (int i = 0; i < EXTENT_SAMPLES; i++)
        pc_grow_box(&box, cloud->at[(int64_t)i * cloud->count / EXTENT_SAMPLES]);
    struct vec3 size = pc_box_size(box);
    double extent = pc_max(size.x, pc_max(size.y, size.z));
    if (extent == 0 || extent >= least_extent)
        return 1;
    box = pc_box_around(cloud->at, cloud->count);
    double reach = pc_max(vec3_length(box.low), vec3_length(box.high));
    return ldexp(1, -ilogb(pc_max(pc_max(extent, reach / farthest), DBL_MIN)));
}

static void keep_duplicates(struct cloud *cloud, struct pc_points points)
{
    cloud->duplicates = pc_alloc(points.count - cloud->count, sizeof *cloud->duplicates);
    for (int row = 0, kept = 0; row < points.count; row++)
        if (cloud->originals[row] != row)
            cloud->duplicates[kept++] = points.at[row];
}

struct cloud gather_cloud(struct pc_points points)
{
    struct pc_distinct distinct = pc_find_distinct(pc_as_coordinates(points));
    struct cloud cloud = {.leaders = sort_out_clusters(&distinct, points.count),
                          .at = (struct vec3 *)distinct.points.at,
                          .rows = distinct.rows,
                          .row_count = points.count};
    cloud.count = distinct.points.count;
    if (cloud.count < points.count) {
        cloud.originals = distinct.firsts;
        keep_duplicates(&cloud, points);
    } else {
        free(distinct.firsts);
    }
    cloud.scale = choose_scale(&cloud);
    for (int i = 0; cloud.scale != 1 && i < cloud.count; i++)
        cloud.at[i] = vec3_scale(cloud.at[i], cloud.scale);
    return cloud;
}

void scatter_cloud(double *x, double *y, double *z, const struct cloud *cloud)
{
#pragma omp parallel for
    for (int i = 0; i < cloud->count; i++) {
        int later = cloud->rows[i + AHEAD < cloud->count ? i + AHEAD : i];
        __builtin_prefetch(x + later, 1);
        __builtin_prefetch(y + later, 1);
        __builtin_prefetch(z + later, 1);
        struct vec3 point = vec3_scale(cloud->at[i], 1 / cloud->scale);
        x[cloud->rows[i]] = point.x;
        y[cloud->rows[i]] = point.y;
        z[cloud->rows[i]] = point.z;
    }
    const struct vec3 *next = cloud->duplicates;
    for (int row = 0; cloud->originals && row < cloud->row_count; row++)
        if (cloud->originals[row] != row) {
            x[row] = next->x;
            y[row] = next->y;
            z[row] = next++->z;
        }
}

void free_cloud(struct cloud *cloud)
{
    free(cloud->at);
    free(cloud->rows);
    free(cloud->leaders.items);
    free(cloud->originals);
    free(cloud->duplicates);
}
