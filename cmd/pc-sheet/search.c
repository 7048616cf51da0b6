/* The choice of Cohen-Steiner and Da (2004, "A greedy Delaunay-based surface reconstruction
 * algorithm"), among the points of the stars around an edge. */
#include "search.h"

#include "witnesses.h"

#include <string.h>

enum { RECENT = 256 };

/* The cosine of the sharpest bend that a surface is taken to have. */
static const double sharpest_bend = -0.8;

/* A crack opens by under fifteen degrees, and its triangle bends by as little. */
static const double crack_cosine = 0.966;

/* A direction runs over a triangle if the squared sine of its angle to it is below this. */
static const double overlapping = 0.25;

/* `recent` tells the points that are known by their last bits. One that is listed twice, because
 * another has taken its slot, does no harm. */
struct witnesses {
    int points[MOST_WITNESSES + 1], count, recent[RECENT];
};

static inline void add_witness(struct witnesses *witnesses, const struct edge *edge, int point)
{
    int *slot = &witnesses->recent[(unsigned)point % RECENT];
    witnesses->points[witnesses->count] = point;
    witnesses->count += (*slot != point + 1) & (point != GAP) & (point != edge->a) &
                        (point != edge->b) & (witnesses->count < MOST_WITNESSES);
    *slot = point + 1;
}

static void add_ring(struct witnesses *witnesses, const struct edge *edge, const struct star *star)
{
    for (int i = 0; i < star->count; i++)
        add_witness(witnesses, edge, star->ring[i]);
}

/* Whether the direction from a border point to `other` runs back over the point's own triangles. */
static bool runs_back(const struct front *front, int point, int other)
{
    const struct pc_mesh *mesh = front->mesh;
    const struct vec3 *at = mesh->points.at;
    struct vec3 way = vec3_sub(at[other], at[point]);
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
        if (pc_head(mesh, h) == other || pc_apex(mesh, h) == other)
            continue;
        struct vec3 from = vec3_sub(at[pc_head(mesh, h)], at[point]);
        struct vec3 to = vec3_sub(at[pc_apex(mesh, h)], at[point]), normal = vec3_cross(from, to);
        double height = vec3_dot(way, normal);
        if (vec3_dot(vec3_cross(from, way), normal) > 0 &&
            vec3_dot(vec3_cross(way, to), normal) > 0 &&
            height * height < overlapping * vec3_dot(way, way) * vec3_dot(normal, normal))
            return true;
    }
    return false;
}

/* The cosine of the sharpest bend between the triangle and those that it would join. */
static double worst_bend(const struct front *front, const struct edge *edge, int apex)
{
    const struct pc_mesh *mesh = front->mesh;
    double bend = bend_to(front, edge, apex);
    if (front->before[edge->a] == apex)
        bend = pc_min(
            bend,
            bend_to(front, &(struct edge){apex, edge->a, pc_normal_at(mesh, mesh->leaving[apex])},
                    edge->b));
    if (next_point(front, edge->b) == apex)
        bend = pc_min(
            bend, bend_to(front,
                          &(struct edge){edge->b, apex, pc_normal_at(mesh, mesh->leaving[edge->b])},
                          edge->a));
    return bend;
}

static bool crosses_own_triangles(const struct front *front, const struct edge *edge, int apex)
{
    return runs_back(front, edge->a, apex) || runs_back(front, edge->b, apex) ||
           runs_back(front, apex, edge->a) || runs_back(front, apex, edge->b);
}

static void find_witnesses(struct witnesses *witnesses, const struct front *front,
                           const struct edge *edge)
{
    witnesses->count = 0;
    memset(witnesses->recent, 0, sizeof witnesses->recent);
    add_witness(witnesses, edge, front->before[edge->a]);
    add_witness(witnesses, edge, next_point(front, edge->b));
    add_ring(witnesses, edge, &front->stars[edge->a]);
    add_ring(witnesses, edge, &front->stars[edge->b]);
    for (int i = 0, nearest = witnesses->count; i < nearest; i++)
        add_ring(witnesses, edge, &front->stars[witnesses->points[i]]);
}

/* Lists those that are unused or on the border first, and returns how many they are. */
static int put_apexes_first(int *sorted, const struct witnesses *witnesses,
                            const struct pc_mesh *mesh)
{
    int apexes = 0, others = witnesses->count;
    for (int i = 0; i < witnesses->count; i++) {
        int point = sorted[apexes] = sorted[others - 1] = witnesses->points[i];
        int leaving = mesh->leaving[point];
        bool is_apex = (leaving < 0) | (mesh->twins[leaving < 0 ? 0 : leaving] < 0);
        apexes += is_apex;
        others -= !is_apex;
    }
    return apexes;
}

struct option {
    int apex;
    double bend, score;
};

/* Lists the small Delaunay triangles that do not fold back, the best first. */
static int rank_options(struct option *options, const struct front *front, const struct edge *edge)
{
    struct witnesses witnesses; /* too large to clear */
    find_witnesses(&witnesses, front, edge);
    int points[MOST_WITNESSES] = {0}, apexes = put_apexes_first(points, &witnesses, front->mesh);
    float squares[MOST_WITNESSES];
    find_empty_spheres(squares, front->mesh->points.at, edge->a, edge->b, points, witnesses.count,
                       apexes);
    int delaunay = 0, count = 0;
    for (int i = 0; i < apexes; i++) {
        points[delaunay] = points[i];
        squares[delaunay] = squares[i];
        delaunay += squares[i] < INFINITY;
    }
    for (int i = 0; i < delaunay; i++) {
        double bend =
            is_small(front, edge->a, edge->b, points[i]) ? worst_bend(front, edge, points[i]) : -1;
        if (bend < sharpest_bend)
            continue;
        struct option option = {points[i], bend, squares[i] * (2 - bend)};
        int place = count++;
        for (; place > 0 && options[place - 1].score > option.score; place--)
            options[place] = options[place - 1];
        options[place] = option;
    }
    return count;
}

static bool fits(const struct front *front, const struct edge *edge, int apex)
{
    return is_free(front, edge, apex) && !crosses_own_triangles(front, edge, apex);
}

/* Where points lie nearly on one sphere, as on scan lines, stars may agree on an edge that has no
 * Delaunay triangle. That leaves a crack, which at a rim no loop of its own would give away. */
static bool is_crack(const struct front *front, const struct edge *edge, int after)
{
    const struct vec3 *at = front->mesh->points.at;
    return vec3_dot(vec3_unit(vec3_sub(at[edge->a], at[edge->b])),
                    vec3_unit(vec3_sub(at[after], at[edge->b]))) > crack_cosine &&
           worst_bend(front, edge, after) > crack_cosine &&
           is_small(front, edge->a, edge->b, after) && fits(front, edge, after);
}

static struct proposal search_anew(const struct front *front, const struct edge *edge)
{
    struct option options[MOST_WITNESSES];
    for (int i = 0, count = rank_options(options, front, edge); i < count; i++)
        if (fits(front, edge, options[i].apex))
            return (struct proposal){options[i].apex, cost_of(options[i].bend) + SEARCH_COST};
    int after = next_point(front, edge->b);
    return (struct proposal){is_crack(front, edge, after) ? after : -1, COSTS - 1};
}

/* An edge is asked about several times before its turn comes. While it and its two neighbours stay
 * as they are, new triangles can only rule candidates out, so the last answer holds if it is free.
 */
struct proposal search_apex(const struct front *front, const struct edge *edge)
{
    const struct pc_mesh *mesh = front->mesh;
    struct memo *memo = &front->memos[edge->a % MEMOS];
    const int key[4] = {mesh->leaving[edge->a] + 1, edge->a, front->before[edge->a],
                        next_point(front, edge->b)};
    int apex = memo->proposal.apex;
    if (memcmp(memo->key, key, sizeof key) == 0 && (apex < 0 || fits(front, edge, apex)))
        return memo->proposal;
    memcpy(memo->key, key, sizeof key);
    return memo->proposal = search_anew(front, edge);
}
