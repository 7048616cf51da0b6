/* Stars first; then a mesh grown from the triangles that they agree on; then its rings. */
#include "../sheet.h"

#include "../order.h"
#include "../plane.h"
#include "../report.h"
#include "clusters.h"
#include "smooth.h"
#include "steps.h"

/* The corners of a grid's squares lie on one circle, so their stars would each pick a diagonal by
 * rounding. A slight shear of all space settles every such tie the same way. */
static const double tie_breaking_shear = 0.004;

/* The share of their triangles that stars agree on: more than the first on clean scans, even coarse
 * ones; more than the second once noise is smoothed away; less than the third in a volume; and less
 * than the last along a curve, unless there are too few points to tell. */
static const double clean_agreement = 0.8, smooth_agreement = 0.93, volume_agreement = 0.5,
                    curve_agreement = 0.2;
enum { FEW_POINTS = 64 };

/* Points lie on a line if the second variance is below this share of the first. */
static const double collinear = 1e-12;

enum {
    MOST_SMOOTHINGS = 4,
    WIDEST_SMOOTHING = 256, /* in neighbours, unless the noise is measured to need more */
    SMOOTHED_SHARE = 100,   /* and one point in this many at most, or the shape would go too */
    TERRACED_SHARE = 10,    /* a smaller cloud is not a slope, but the steps themselves */
    AHEAD = 16              /* points whose memory is fetched in advance */
};

/* The distinct points, moved and scaled into the unit ball. The tree's come first, in its order,
 * and then the followers in clusters. */
struct cloud {
    struct vec3 *at, origin;
    double scale;
    int *rows, count, tree_count;
    struct pc_tree tree;
    struct pc_star *stars;
};

static struct vec3 place(const struct cloud *cloud, struct vec3 point, double shear)
{
    struct vec3 p = vec3_scale(vec3_sub(point, cloud->origin), cloud->scale);
    struct vec3 askew = {0.9 * p.y + 0.4 * p.x, 0.7 * p.z, 0.5 * p.x - 0.3 * p.z};
    return vec3_add(p, vec3_scale(askew, shear));
}

/* The origin is in the middle of the order, where no far outlier is. */
static struct cloud make_cloud(const struct pc_distinct *distinct, int followers)
{
    struct cloud cloud = {.at = (struct vec3 *)distinct->points.at,
                          .rows = distinct->rows,
                          .count = distinct->points.count,
                          .tree_count = distinct->points.count - followers};
    cloud.origin = cloud.at[cloud.tree_count / 2];
    double square = 0;
    for (int i = 0; i < cloud.count; i++)
        square = pc_max(square, vec3_distance2(cloud.at[i], cloud.origin));
    cloud.scale = square > 0 ? ldexp(1, -ilogb(sqrt(square)) - 1) : 1;
    for (int i = 0; i < cloud.count; i++)
        cloud.at[i] = place(&cloud, cloud.at[i], tie_breaking_shear);
    return cloud;
}

/* Undoes the shear and the smoothing. */
static void restore_points(struct cloud *cloud, struct pc_points points)
{
#pragma omp parallel for
    for (int i = 0; i < cloud->count; i++) {
        __builtin_prefetch(points.at + cloud->rows[i + AHEAD < cloud->count ? i + AHEAD : i]);
        cloud->at[i] = place(cloud, points.at[cloud->rows[i]], 0);
    }
}

/* Judged without the ends of the order, so that a far outlier does not make a line of the rest. */
static bool is_collinear(const struct cloud *cloud)
{
    int margin = cloud->tree_count / 16;
    struct pc_plane plane = pc_fit_plane(cloud->at + margin, NULL, cloud->tree_count - 2 * margin);
    return plane.variances[1] <= collinear * plane.variances[0];
}

static double find_stars(struct cloud *cloud)
{
    pc_find_stars(cloud->stars, &cloud->tree);
    double agreement = pc_compare_stars(cloud->stars, cloud->tree_count);
    pc_note("stars agreed %.3f", agreement);
    return agreement;
}

static double smooth(struct cloud *cloud, int k)
{
    pc_note("smoothing over %d neighbours", k);
    pc_smooth(cloud->at, cloud->tree_count, k);
    pc_refit_tree(&cloud->tree);
    return find_stars(cloud);
}

/* Finds the stars, smoothing the points until they agree, and says what the points are. If one
 * round falls short, the next reaches further. */
static struct pc_sheet settle_stars(struct cloud *cloud)
{
    double agreement = find_stars(cloud);
    int widest = cloud->tree_count / SMOOTHED_SHARE < WIDEST_SMOOTHING
                     ? cloud->tree_count / SMOOTHED_SHARE
                     : WIDEST_SMOOTHING;
    int k = pc_measure_terraces((struct pc_points){cloud->at, cloud->tree_count}, cloud->stars);
    k = k <= cloud->tree_count / TERRACED_SHARE ? k : 0;
    agreement = k ? smooth(cloud, k) : agreement;
    for (int round = 0;
         agreement < (k ? smooth_agreement : clean_agreement) && round < MOST_SMOOTHINGS; round++) {
        struct pc_noise noise = pc_measure_noise((struct pc_points){cloud->at, cloud->tree_count});
        if (noise.is_volume && agreement < volume_agreement)
            return (struct pc_sheet){.shape = PC_VOLUME, .example = cloud->rows[noise.thickest]};
        int further = 4 * k < widest ? 4 * k : widest;
        k = k && further > noise.neighbours ? further : noise.neighbours;
        if (k < PC_FEWEST_SMOOTHED)
            break;
        agreement = smooth(cloud, k);
    }
    return (struct pc_sheet){.shape = agreement < curve_agreement && cloud->tree_count > FEW_POINTS
                                          ? PC_CURVE
                                          : PC_SURFACE};
}

/* Gives each follower its leader and the follower before it as its neighbours, and moves it as
 * smoothing moved the leader. */
static void attach_followers(struct cloud *cloud, struct pc_ints leaders, struct pc_points points)
{
    int *places = pc_alloc(points.count, sizeof *places);
    for (int i = 0; leaders.count && i < cloud->tree_count; i++)
        places[cloud->rows[i]] = i;
    for (int i = 0, point = cloud->tree_count; i < leaders.count; i++, point++) {
        int leader = places[leaders.items[i]];
        struct vec3 offset = vec3_sub(points.at[cloud->rows[point]], points.at[leaders.items[i]]);
        cloud->at[point] = vec3_add(cloud->at[leader], vec3_scale(offset, cloud->scale));
        cloud->stars[point] = (struct pc_star){.count = 1};
        for (int k = 0; k < PC_STAR_SIZE; k++)
            cloud->stars[point].ring[k] = k ? PC_GAP : leader;
        if (i > 0 && leaders.items[i - 1] == leaders.items[i])
            cloud->stars[point].ring[cloud->stars[point].count++] = point - 1;
    }
    free(places);
}

static void list_ring(int *ring, const struct pc_mesh *mesh, int point, const int *rows, int degree,
                      bool reversed)
{
    int at = reversed ? degree - 1 : 0, step = reversed ? -1 : 1;
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h), at += step) {
        ring[at] = rows[pc_head(mesh, h)];
        if (mesh->twins[pc_previous(h)] < 0)
            ring[at + step] = rows[pc_apex(mesh, h)];
    }
}

static struct pc_rings rings_in_rows(const struct pc_mesh *mesh, const struct pc_distinct *distinct,
                                     const int *parts, const bool *reversed, int count)
{
    const int *rows = distinct->rows;
    uint8_t *rim = pc_alloc_zeroed(count, sizeof *rim);
    int *degrees = pc_alloc_zeroed(mesh->points.count, sizeof *degrees);
    for (int h = 0; h < 3 * mesh->count; h++) {
        degrees[mesh->corners[h]] += 1 + (mesh->twins[h] < 0);
        if (mesh->twins[h] < 0)
            rim[rows[mesh->corners[h]]] = 1;
    }
    struct pc_graph graph = pc_lay_out_links(distinct, degrees, count);
    const int *starts = graph.starts;
    int *targets = (int *)graph.targets;
#pragma omp parallel for schedule(dynamic, 8192)
    for (int point = 0; point < mesh->points.count; point++) {
        if (point + 2 * AHEAD < mesh->points.count) {
            int ahead = mesh->leaving[point + AHEAD];
            __builtin_prefetch(starts + rows[point + 2 * AHEAD]);
            __builtin_prefetch(targets + starts[rows[point + AHEAD]], 1);
            __builtin_prefetch(mesh->corners + (ahead < 0 ? 0 : ahead));
            __builtin_prefetch(mesh->twins + (ahead < 0 ? 0 : ahead));
        }
        list_ring(targets + starts[rows[point]], mesh, point, rows, degrees[point],
                  parts[point] >= 0 && reversed[parts[point]]);
    }
    free(degrees);
    return (struct pc_rings){graph, rim};
}

/* Returns each point's part. */
static int *build_mesh(struct pc_mesh *mesh, int *part_count, const struct cloud *cloud)
{
    float *sizes = pc_local_sizes(cloud->stars, cloud->count);
    struct pc_survey survey = {&cloud->tree, cloud->stars, sizes};
    pc_grow_sheet(mesh, &survey);
    int *parts = pc_remove_scraps(part_count, mesh, &survey);
    pc_fill_gaps(mesh, &survey, parts, *part_count);
    pc_take_in_leftovers(mesh, &survey, parts);
    free(sizes);
    return parts;
}

static struct pc_sheet find_sheet(const struct pc_distinct *distinct, struct pc_ints leaders,
                                  struct pc_points points, const struct vec3 *normals)
{
    struct cloud cloud = make_cloud(distinct, (int)leaders.count);
    if (is_collinear(&cloud))
        return (struct pc_sheet){.shape = PC_CURVE};

    cloud.tree = pc_build_tree(cloud.at, cloud.rows, cloud.tree_count);
    cloud.stars = pc_alloc(cloud.count, sizeof *cloud.stars);
    struct pc_sheet sheet = settle_stars(&cloud);
    attach_followers(&cloud, leaders, points);
    struct pc_mesh mesh = pc_empty_mesh((struct pc_points){cloud.at, cloud.count});
    int part_count = 0, *parts = build_mesh(&mesh, &part_count, &cloud);
    pc_free_tree(&cloud.tree);
    free(cloud.stars);

    /* A surface has two triangles for each point. */
    if (sheet.shape == PC_SURFACE && mesh.count < cloud.count / 4 + 1)
        sheet.shape = PC_CURVE;
    if (sheet.shape != PC_CURVE) {
        restore_points(&cloud, points);
        pc_improve_by_flips(&mesh, NULL, NULL);
        bool *reversed = pc_find_reversed(&mesh, parts, part_count, normals, cloud.rows);
        sheet.rings = rings_in_rows(&mesh, distinct, parts, reversed, points.count);
        free(reversed);
    }
    free(parts);
    pc_free_mesh(&mesh);
    return sheet;
}

struct pc_sheet pc_find_sheet(struct pc_points points, const struct vec3 *normals)
{
    struct pc_distinct distinct = pc_find_distinct(pc_as_coordinates(points));
    struct pc_sheet sheet = {.shape = PC_TOO_FEW};
    pc_weld_clusters(&distinct, points.count);
    struct pc_ints leaders = pc_set_clusters_aside(&distinct);
    if (distinct.points.count >= 3)
        sheet = find_sheet(&distinct, leaders, points, normals);
    free(leaders.items);
    pc_free_distinct(&distinct);
    return sheet;
}
