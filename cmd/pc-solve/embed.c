/* Any positive weights on a disc with a convex outline give parameters with no flipped triangle
 * (Floater 1997, Corollary 2). So solving again with the holes filled always mends them, and
 * solving only around the flipped triangles nearly always does. What remains is rounding, in limbs
 * that shrink exponentially: those are drawn out by weights that favour the way to the outline. */
#include "embed.h"

#include "geom/embedding.h"
#include "geom/order.h"
#include "holes.h"
#include "report.h"
#include "system.h"

#include <string.h>

enum { UNREACHED = INT32_MAX, MOST_HOPS = 32, MOST_ROUNDS = 16 };

/* With more than this share of the triangles flipped, the cause is not local. */
static const double local_share = 0.1;

/* The local solves stop once they have had this many rows for each point of the mesh: by then one
 * solve of the whole is cheaper. */
static const double local_budget = 0.5;

/* Slivers between scan lines tie points a million times more tightly one way than another, which
 * defeats multigrid. Once it has, no weight is under this share of its ring's largest. */
static const double least_weight = 0.1;

/* Points count as crowded once their edges are this share of the domain, which leaves most of the
 * digits for the rest of the limb. Below the second share, lengths are rounding noise. */
static const double crowded = 1e-5, unmeasurable = 1e-14;

/* Each round corrects this share of the crowding; more overshoots. No neighbour is favoured by more
 * than e to the second power, or triangles would get too thin. */
static const double gain = 0.5, steepest_bias = 2;

/* Where the rounds succeed, each mends a tenth or more of the flipped triangles. After three in a
 * row that mend less than this share, the rest would be wasted. */
static const double least_progress = 0.05;
enum { MOST_IDLE_ROUNDS = 3 };

/* A limb is solved for with the points within so many edges. Each is several times as far from it
 * as the one before, so those beyond hardly feel the change. */
enum { LIMB_HOPS = 3 };

/* LU costs about rows^1.5. All rounds together may cost as much as one of this many rows, which is
 * a tenth of a second, and this much more for each point, which is one multigrid solve. */
static const double affordable_rows = 50000, lu_budget_per_point = 30;

struct mender {
    struct pc_mesh mesh;       /* with its holes filled, which keeps their rims in shape */
    struct pc_triangles faces; /* those of its triangles that must not be flipped */
    const uint8_t *pinned;
    int *order, *hops; /* the points in spatial order; their distances in edges from a fault */
    struct vec2 *parameters, *best;
    int flipped, fewest; /* in `parameters`, and in `best` */
    double extent;       /* of the domain; 0 until the first solve */
    double lu_budget;
    bool evens_weights;
};

struct equations {
    uint8_t *roles;
    int *starts, *targets;
    double *weights;
    int rows;
};

static bool is_manifold(const struct pc_mesh *mesh)
{
    int in_fans = 0;
    for (int h = 0; h < 3 * mesh->count; h++)
        if (mesh->twins[h] == PC_BAD_EDGE)
            return false;
#pragma omp parallel for reduction(+ : in_fans)
    for (int point = 0; point < mesh->points.count; point++)
        in_fans += ring_size(mesh, point);
    return in_fans == 3 * mesh->count;
}

static bool is_free(const struct mender *mender, int point)
{
    return mender->mesh.leaving[point] >= 0 && !pc_on_border(&mender->mesh, point) &&
           !(mender->pinned && mender->pinned[point]);
}

/* Measures each point's distance, up to `most`, from those whose hops are 0. */
static void count_hops(int *hops, const struct pc_mesh *mesh, int most)
{
    struct pc_ints queue = {0};
    for (int point = 0; point < mesh->points.count; point++)
        if (hops[point] == 0)
            pc_push(&queue, point);
        else
            hops[point] = UNREACHED;
    for (int64_t i = 0; i < queue.count && hops[queue.items[i]] < most; i++)
        for (int h = mesh->leaving[queue.items[i]]; h >= 0; h = pc_turn(mesh, h))
            if (hops[pc_head(mesh, h)] == UNREACHED) {
                hops[pc_head(mesh, h)] = hops[queue.items[i]] + 1;
                pc_push(&queue, pc_head(mesh, h));
            }
    free(queue.items);
}

static void even_out(double *weights, int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = pc_max(largest, weights[i]);
    for (int i = 0; i < count; i++)
        weights[i] = pc_max(weights[i], least_weight * largest);
}

/* Mean value equations for the free points within `most` hops. */
static struct equations pose(const struct mender *mender, int most)
{
    const struct pc_mesh *mesh = &mender->mesh;
    int count = mesh->points.count, rows = 0;
    uint8_t *roles = pc_alloc(count, sizeof *roles);
    int *starts = pc_alloc_zeroed(count + 1, sizeof *starts);
#pragma omp parallel for reduction(+ : rows)
    for (int point = 0; point < count; point++) {
        bool has_row = mender->hops[point] <= most && is_free(mender, point);
        roles[point] = has_row ? FREE : mesh->leaving[point] >= 0 ? PINNED : ABSENT;
        rows += has_row;
        starts[point + 1] = has_row ? ring_size(mesh, point) : 0;
    }
    for (int point = 0; point < count; point++)
        starts[point + 1] += starts[point];
    struct equations equations = {roles, starts, pc_alloc(starts[count], sizeof(int)),
                                  pc_alloc(starts[count], sizeof(double)), rows};
#pragma omp parallel for schedule(dynamic, 4096)
    for (int point = 0; point < count; point++) {
        int first = starts[point], degree = starts[point + 1] - first;
        if (degree)
            weigh_mesh_ring(equations.targets + first, equations.weights + first, degree, mesh,
                            point);
        if (mender->evens_weights)
            even_out(equations.weights + first, degree);
    }
    return equations;
}

enum solver { MULTIGRID, LU };

/* Solves and frees the equations, and counts the flipped triangles. Returns whether they were
 * solved: multigrid that gives up has still come nearer, and LU has not. */
static bool solve(struct mender *mender, struct equations *equations, enum solver solver)
{
    int count = mender->mesh.points.count;
    struct problem problem = {.graph = {equations->starts, equations->targets, count},
                              .weights = equations->weights,
                              .roles = equations->roles,
                              .order = mender->order};
    struct system system = build_system(&problem, mender->parameters);
    free(equations->starts);
    free(equations->targets);
    free(equations->weights);
    struct vec2 *solution = gather_solution(&system, mender->parameters);
    bool is_solved = solver == LU
                         ? solve_by_lu(solution, &system)
                         : solve_with_bounded_work(solution, &system, !mender->evens_weights);
    if (is_solved || solver == MULTIGRID)
        spread_solution(mender->parameters, &problem, &system, solution);
    mender->extent = system.extent;
    free(solution);
    free_system(&system);
    free(equations->roles);

    mender->flipped = pc_count_flipped(mender->faces, mender->parameters);
    if (mender->flipped < mender->fewest) {
        mender->fewest = mender->flipped;
        memcpy(mender->best, mender->parameters, (size_t)count * sizeof *mender->best);
    }
    return is_solved;
}

struct flips {
    bool can_move;   /* some flipped triangle has a free corner */
    bool is_crowded; /* some is in a crowded place */
};

static struct flips mark_flipped(struct mender *mender)
{
    const struct vec2 *at = mender->parameters;
    bool can_move = false, is_crowded = false;
#pragma omp parallel for reduction(| : can_move, is_crowded)
    for (int h = 0; h < 3 * mender->faces.count; h += 3) {
        const int *corners = mender->faces.corners + h;
        if (!pc_is_flipped(corners, at))
            continue;
        double perimeter = 0;
        for (int i = 0; i < 3; i++) {
#pragma omp atomic write
            mender->hops[corners[i]] = 0;
            can_move |= is_free(mender, corners[i]);
            perimeter += vec2_length(vec2_sub(at[corners[i]], at[corners[(i + 1) % 3]]));
        }
        is_crowded |= perimeter < crowded * mender->extent;
    }
    return (struct flips){can_move, is_crowded};
}

/* Returns whether there is nothing left that solving could mend. A wider solve mends what a
 * narrower one could not, unless rounding is the cause. */
static bool mend_locally(struct mender *mender)
{
    double budget = local_budget * mender->mesh.points.count;
    for (int hops = 0, before = INT32_MAX; mender->flipped; hops = hops ? 2 * hops : 1) {
        struct flips flips = mark_flipped(mender);
        if (!flips.can_move)
            break;
        if (hops > MOST_HOPS || budget < 0 ||
            mender->flipped > local_share * mender->faces.count + 1 ||
            (flips.is_crowded && 2 * mender->flipped > before))
            return false;
        before = mender->flipped;
        count_hops(mender->hops, &mender->mesh, hops);
        struct equations equations = pose(mender, hops);
        budget -= equations.rows;
        solve(mender, &equations, MULTIGRID);
        pc_note("%d triangles flipped after solving within %d edges of them", mender->flipped,
                hops);
    }
    return true;
}

/* Adds to each point's crowding by how far its edges are under the crowded length, in powers of e.
 * Marks the points that have any, and returns whether there are some. */
static bool add_crowding(double *crowding, struct mender *mender)
{
    const struct pc_mesh *mesh = &mender->mesh;
    const struct vec2 *at = mender->parameters;
    bool is_crowded = false;
#pragma omp parallel for reduction(| : is_crowded)
    for (int point = 0; point < mesh->points.count; point++) {
        double longest = 0, limit = crowded * mender->extent;
        for (int h = mesh->leaving[point]; h >= 0 && longest < limit; h = pc_turn(mesh, h))
            longest = pc_max(longest, vec2_length(vec2_sub(at[pc_head(mesh, h)], at[point])));
        if (longest < limit && is_free(mender, point))
            crowding[point] += gain * log(crowded / pc_max(longest / mender->extent, unmeasurable));
        mender->hops[point] = crowding[point] > 0 ? 0 : UNREACHED;
        is_crowded |= crowding[point] > 0;
    }
    return is_crowded;
}

static void favour_less_crowded(struct equations *equations, const double *crowding, int count)
{
    for (int point = 0; point < count; point++)
        for (int link = equations->starts[point];
             crowding[point] > 0 && link < equations->starts[point + 1]; link++) {
            double relief = crowding[point] - crowding[equations->targets[link]];
            equations->weights[link] = exp(steepest_bias * tanh(relief / steepest_bias));
        }
}

static int count_within(const struct mender *mender, int most)
{
    int within = 0;
    for (int point = 0; point < mender->mesh.points.count; point++)
        within += mender->hops[point] <= most;
    return within;
}

enum limbs { NO_LIMBS, TOO_LARGE, DRAWN_OUT };

/* The biased weights are too lopsided for multigrid. LU solves for the limbs and their
 * surroundings. */
static enum limbs draw_out_limbs(struct mender *mender)
{
    int count = mender->mesh.points.count;
    double *crowding = pc_alloc_zeroed(count, sizeof *crowding);
    enum limbs limbs = NO_LIMBS;
    int least = INT32_MAX;
    for (int round = 0, idle = 0; mender->flipped && round < MOST_ROUNDS &&
                                  idle < MOST_IDLE_ROUNDS && add_crowding(crowding, mender);
         round++) {
        limbs = round ? DRAWN_OUT : TOO_LARGE;
        mark_flipped(mender);
        count_hops(mender->hops, &mender->mesh, LIMB_HOPS);
        double rows = count_within(mender, LIMB_HOPS);
        double cost = pow(rows, 1.5);
        if (cost > mender->lu_budget)
            break;
        mender->lu_budget -= cost;
        limbs = DRAWN_OUT;
        struct equations equations = pose(mender, LIMB_HOPS);
        favour_less_crowded(&equations, crowding, count);
        solve(mender, &equations, LU);
        idle = mender->flipped > (1 - least_progress) * least ? idle + 1 : 0;
        least = mender->flipped < least ? mender->flipped : least;
        pc_note("%d triangles flipped after drawing out %d points", mender->flipped,
                equations.rows);
    }
    free(crowding);
    return limbs;
}

/* Returns whether the equations were solved, with their weights evened out if need be. */
static bool solve_whole(struct mender *mender, bool is_rough)
{
    mender->evens_weights = is_rough;
    struct equations equations = pose(mender, UNREACHED);
    bool is_solved = solve(mender, &equations, MULTIGRID);
    pc_note("%d triangles flipped after solving for all points%s", mender->flipped,
            is_rough ? " with evener weights" : "");
    return is_solved || (!is_rough && mender->flipped && solve_whole(mender, true));
}

/* Returns what is in the way, if triangles stay flipped. */
static enum obstacle mend(struct mender *mender, bool anew, bool is_rough)
{
    struct pc_points points = mender->mesh.points;
    mender->order = pc_spatial_order(pc_as_coordinates(points));
    mender->hops = pc_alloc_filled(points.count, UNREACHED);
    mender->best = pc_alloc_copy(mender->parameters, points.count, sizeof *mender->best);
    mender->fewest = anew ? INT32_MAX : mender->flipped;
    mender->lu_budget = pow(affordable_rows, 1.5) + lu_budget_per_point * points.count;
    enum obstacle obstacle = OUTLINE;
    bool is_local = !anew && mend_locally(mender);
    if (!is_local && mender->extent > 0 && draw_out_limbs(mender) == DRAWN_OUT) {
        obstacle = PRECISION;
        is_local = !mender->flipped || mark_flipped(mender).is_crowded;
    }
    if (!is_local) {
        bool is_solved = solve_whole(mender, is_rough);
        obstacle = !is_solved                           ? ROUGHNESS
                   : draw_out_limbs(mender) != NO_LIMBS ? PRECISION
                                                        : OUTLINE;
    }
    memcpy(mender->parameters, mender->best, (size_t)points.count * sizeof *mender->best);
    mender->flipped = mender->fewest;
    free(mender->best);
    free(mender->hops);
    free(mender->order);
    return obstacle;
}

static struct embedding embed_from(struct vec2 *parameters, const struct surface *surface,
                                   bool anew)
{
    bool is_mirrored = pc_is_mirrored(surface->triangles, parameters);
    if (is_mirrored)
        pc_mirror(parameters, surface->points.count);
    struct mender mender = {.mesh = pc_mesh_from(surface->points, surface->triangles),
                            .faces = surface->triangles,
                            .pinned = surface->pinned,
                            .parameters = parameters,
                            .flipped = pc_count_flipped(surface->triangles, parameters)};
    enum obstacle obstacle = !is_manifold(&mender.mesh) ? NO_MANIFOLD
                             : !pc_fill_inner_loops(&mender.mesh, parameters, surface->pinned)
                                 ? NO_DISC
                                 : mend(&mender, anew, surface->is_rough);
    pc_free_mesh(&mender.mesh);
    if (is_mirrored)
        pc_mirror(parameters, surface->points.count);
    return (struct embedding){mender.flipped, mender.flipped ? obstacle : NO_OBSTACLE};
}

struct embedding embed(struct vec2 *parameters, const struct surface *surface)
{
    return embed_from(parameters, surface, false);
}

struct embedding embed_anew(struct vec2 *parameters, const struct surface *surface)
{
    return embed_from(parameters, surface, true);
}
