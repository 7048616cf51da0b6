/* The Delaunay neighbourhoods of Floater and Reimers (2001, method 3), with no radius to choose: a
 * point's ball grows until it is sure to hold the whole ring. Each ring is read off the point's
 * Voronoi cell (Boissonnat and Ghosh 2014, "Manifold reconstruction using tangential Delaunay
 * complexes"), so its triangles are Delaunay in space too. */
#include "star.h"

#include "cell.h"
#include "flat.h"

#include <float.h>

enum {
    FEWEST_NEAR = 8,     /* fewer points give no steady plane */
    POOLS = 4,           /* few balls are wider than the last */
    LEAVES_IN_TASK = 64, /* each leaf starts from the radius that the one before it needed */
    NORMAL_ROUNDS = 2,   /* of taking the plane from the ring; more change nothing */
    MOST_TRIES = 200     /* of radii: enough to span the range of a float */
};

/* Below this ratio of variances, points are so flat that any subset gives the same plane. */
static const double flat = 0.004;

/* A point is on a rim if a side is still open at this many times the radius of its triangles. */
static const double rim_reach = 8;

/* A leaf starts from this many times the mean radius of the one before, which serves most points.
 */
static const double leaf_margin = 1.4;

/* A ball that is too small widens to hold three times the points of a surface, and one that is too
 * full narrows to hold a sixth. */
static const double widening = 1.7, narrowing = 0.4;

static const double least_widening = 1.15; /* lest a star's radius creep up with its ball */

/* The points within a radius of a whole leaf. */
struct leaf_pool {
    double radius;
    int points[MOST_NEAR], count; /* -1 if there are too many */
    bool is_laid_out;
    struct candidates candidates;
};

/* Each of a leaf's pools is `widening` times as wide as the one before, and is found when a ball
 * first needs it. A ball that fits none has a search of its own. */
struct search {
    const struct tree *tree;
    const struct node *leaf;
    struct leaf_pool pools[POOLS], own;
    int pool_count;
    double whole_cloud; /* a radius that holds every point */
    struct ball ball;
};

static void fill_pool(struct leaf_pool *pool, const struct tree *tree, struct pc_box box,
                      double radius)
{
    pool->radius = radius;
    pool->count = points_near(pool->points, MOST_NEAR, tree, box, radius);
    pool->is_laid_out = false;
}

static struct leaf_pool *find_pool(struct search *search, struct vec3 centre, double radius)
{
    struct leaf_pool *pools = search->pools;
    for (int i = 0; i < POOLS; i++) {
        if (i == search->pool_count)
            fill_pool(&pools[search->pool_count++], search->tree, search->leaf->box,
                      widening * pools[i - 1].radius);
        if (pools[i].count < 0)
            break;
        if (radius <= pools[i].radius)
            return &pools[i];
    }
    fill_pool(&search->own, search->tree, (struct pc_box){centre, centre}, radius);
    return &search->own;
}

/* False if the ball would hold too many points. */
static bool fill_ball(struct search *search, int centre, double radius)
{
    const struct vec3 *points = search->tree->points;
    struct leaf_pool *pool = find_pool(search, points[centre], radius);
    if (pool->count < 0)
        return false;
    if (!pool->is_laid_out)
        lay_out_candidates(&pool->candidates, points, pool->points, pool->count);
    pool->is_laid_out = true;
    gather_ball(&search->ball, points[centre], radius, &pool->candidates);
    return true;
}

/* The plane of the smallest ball that is not a line. */
struct nearest_plane {
    struct pc_plane plane;
    float first_square, square; /* of the fewest useful points, and of that ball; 0 until fitted */
};

static const struct nearest_plane *fit_nearest(struct nearest_plane *fit, const struct ball *ball)
{
    if (fit->square == 0) {
        fit->square = fit->first_square = nearest_square(ball, FEWEST_NEAR);
        fit->plane = fit_beyond_line(ball, &fit->square);
    }
    return fit;
}

static inline int side_after(const struct cell *cell, int corner)
{
    return cell->sides[corner + 1 < cell->count ? corner + 1 : 0];
}

static inline bool is_certain(const struct cell *cell, const struct ball *ball, int corner)
{
    return (cell->sides[corner] < ball->count) & (side_after(cell, corner) < ball->count) &
           (2 * cell->radii[corner] <= ball->radius);
}

static inline float product_of_lengths(const struct ball *ball, int a, int b)
{
    return sqrtf(ball->square[a] * ball->square[b]);
}

/* The mean normal of the ring's triangles, each weighed by the sine of its angle. */
static struct vec3 ring_normal(const struct cell *cell, const struct ball *ball)
{
    struct vec3 sum = {0, 0, 0};
    for (int i = 0; i < cell->count; i++)
        if (is_certain(cell, ball, i)) {
            int a = cell->sides[i], b = side_after(cell, i);
            struct vec3 normal = vec3_cross(ball_offset(ball, a), ball_offset(ball, b));
            sum = vec3_add(sum, vec3_scale(normal, 1 / product_of_lengths(ball, a, b)));
        }
    return vec3_unit(sum);
}

/* Where the ball is not flat it may reach round an edge or across a thin part, so the plane comes
 * from the nearest points, and then from the ring itself. */
static void cut_curved_cell(struct cell *cell, const struct ball *ball, struct vec3 normal)
{
    cut_cell(cell, ball, normal);
    for (int round = 0; round < NORMAL_ROUNDS; round++) {
        struct vec3 better = ring_normal(cell, ball);
        double agreement = fabs(vec3_dot(better, normal));
        if (agreement == 0 || agreement > 0.995)
            break;
        normal = better;
        cut_cell(cell, ball, normal);
    }
}

struct radii {
    double median, largest; /* of the certain corners; 0 if there are none */
    bool all_certain;
};

/* The median goes by angle, so that a fan of slivers across a hole does not outvote the surface. */
WIDE static struct radii measure_cell(const struct cell *cell, const struct ball *ball)
{
    float certain[MOST_SIDES] = {0}, angles[MOST_SIDES], total = 0;
    int count = 0;
    for (int i = 0; i < cell->count; i++)
        if (is_certain(cell, ball, i)) {
            int a = cell->sides[i], b = side_after(cell, i);
            float cosine = (float)vec3_dot(ball_offset(ball, a), ball_offset(ball, b)) /
                           product_of_lengths(ball, a, b);
            total += angles[count] = sqrtf(greater(1 - cosine, 0)); /* the chord will do */
            certain[count++] = (float)(cell->radii[i] / ball->radius);
        }
    float medians[LANES] = {0}, largest[LANES] = {0};
    for (const float *own = certain; own < certain + count; own += LANES) {
        float smaller[LANES] = {0};
        for (int j = 0; j < count; j++) {
            EACH_LANE
            smaller[lane] += choose(exceeds(own[lane], certain[j]), angles[j], 0);
        }
        EACH_LANE
        {
            medians[lane] =
                greater(choose(exceeds(2 * smaller[lane], total), 0, own[lane]), medians[lane]);
            largest[lane] = greater(own[lane], largest[lane]);
        }
    }
    return (struct radii){ball->radius * greatest_lane(medians),
                          ball->radius * greatest_lane(largest), count > 0 && count == cell->count};
}

/* On a noisy scan line, half of the triangles are slivers along it. They say nothing about the
 * distance to the next line, but the size at which the points stop being a line does. */
static double typical_radius(struct radii radii, const struct ball *ball, struct nearest_plane *fit)
{
    if (radii.all_certain && radii.largest <= EVEN_STAR * radii.median)
        return radii.median;
    double width = ball->radius * sqrtf(fit_nearest(fit, ball)->square);
    return fit->square > fit->first_square ? pc_max(radii.median, pc_min(radii.largest, width / 3))
                                           : radii.median;
}

static void store(struct star *star, const struct cell *cell, const struct ball *ball)
{
    int count = 0;
    for (int i = 0; i < cell->count && count < STAR_SIZE; i++) {
        if (cell->sides[i] >= ball->count)
            continue;
        star->ring[count++] = ball->point[cell->sides[i]];
        if (!is_certain(cell, ball, i) && count < STAR_SIZE)
            star->ring[count++] = GAP;
        if (count == STAR_SIZE && (i + 1 < cell->count || !is_certain(cell, ball, i)))
            star->ring[count - 1] = GAP;
    }
    star->count = (uint8_t)count;
    while (count < STAR_SIZE)
        star->ring[count++] = GAP;
}

/* Returns the radius that the star needed, or 0 if it stayed open. */
static double find_star(struct starfield field, struct search *search, int centre, double radius)
{
    struct star *star = &field.stars[centre];
    const struct ball *ball = &search->ball;
    int others = search->tree->nodes[0].count - 1;
    double ceiling = INFINITY; /* a radius known to hold too many points */
    field.radii[centre] = 0;
    star->spread = 0;
    star->standing = ON_SURFACE;
    store(star, &(struct cell){.count = 0}, ball);
    for (int try = 0; try < MOST_TRIES; try++) {
        if (!fill_ball(search, centre, radius)) {
            if (star->count)
                break;
            ceiling = radius;
            radius *= narrowing;
            continue;
        }
        double enough = INFINITY; /* to tell a rim */
        bool is_last = widening * radius >= ceiling || radius > search->whole_cloud;
        if (ball->count >= FEWEST_NEAR || ball->count == others || is_last) {
            struct pc_plane plane = fit_within(ball, 1);
            struct nearest_plane nearest = {.square = 0};
            struct cell cell;
            if (plane.variances[2] <= flat * plane.variances[1])
                cut_cell(&cell, ball, plane.axes[2]);
            else
                cut_curved_cell(&cell, ball, fit_nearest(&nearest, ball)->plane.axes[2]);
            struct radii radii = measure_cell(&cell, ball);
            store(star, &cell, ball);
            field.radii[centre] = (float)typical_radius(radii, ball, &nearest);
            if (radii.all_certain && (!is_line(&plane) || radii.largest * 4 > radius)) {
                double spread = SPREAD_UNIT * radii.largest / field.radii[centre] + 1;
                star->spread = is_flat_ground(&plane) && spread < UINT8_MAX ? (uint8_t)spread : 0;
                return 2 * radii.largest;
            }
            if (is_last || (field.radii[centre] > 0 && radius >= rim_reach * field.radii[centre] &&
                            !is_line(&plane)))
                return radii.all_certain ? 2 * radii.largest : 0;
            enough = is_line(&plane) ? INFINITY : least_widening * rim_reach * field.radii[centre];
        }
        radius = enough > radius ? pc_min(widening * radius, enough) : widening * radius;
    }
    return 0;
}

/* Returns a radius that would have served most of the leaf's points. */
static double find_leaf_stars(struct starfield field, struct search *search,
                              const struct node *leaf, double radius)
{
    const struct leaf_pool *pool = search->pools;
    fill_pool(search->pools, search->tree, leaf->box, radius);
    search->leaf = leaf;
    search->pool_count = 1;
    double needed[LARGEST_LEAF], product = 1;
    find_flat_stars(field, needed, search->tree->points, leaf,
                    (struct pool){pool->points, pool->count, radius});
    int closed = 0;
    for (int i = 0; i < leaf->count; i++) {
        if (needed[i] == 0)
            needed[i] = find_star(field, search, leaf->first + i, radius);
        product *= needed[i] > 0 ? needed[i] / radius : 1;
        closed += needed[i] > 0;
    }
    return closed ? leaf_margin * radius * pow(product, 1.0 / closed) : 0;
}

void find_stars(struct starfield field, const struct tree *tree, int first_leaf, int leaf_count)
{
    int end = first_leaf + leaf_count;
#pragma omp parallel if (leaf_count > LEAVES_IN_TASK)
    {
        struct search *search = pc_alloc_zeroed(1, sizeof *search);
        search->tree = tree;
        search->whole_cloud = 8 * vec3_length(pc_box_size(tree->nodes[0].box));
#pragma omp for schedule(dynamic, thread_share(leaf_count / LEAVES_IN_TASK))
        for (int first = first_leaf; first < end; first += LEAVES_IN_TASK) {
            double radius = 0;
            for (int i = first; i < first + LEAVES_IN_TASK && i < end; i++) {
                const struct node *leaf = &tree->nodes[tree->leaves.items[i]];
                double size = vec3_distance(leaf->box.low, leaf->box.high);
                radius = radius > 0 ? radius
                         : size > 0 ? size / 2
                                    : FLT_EPSILON * search->whole_cloud;
                radius = find_leaf_stars(field, search, leaf, radius);
            }
        }
        free(search);
    }
}
