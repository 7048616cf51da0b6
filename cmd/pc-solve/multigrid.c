/* Generalized conjugate residuals (Eisenstat, Elman and Schultz 1983), preconditioned by a
 * multigrid cycle. Conjugate gradients cost as much, and wander on the lopsided rows of rough
 * scans. Directions are in single precision; the solution, and the residuals that judge it, in
 * double. */
#include "level.h"

#include "report.h"

#include <float.h>

enum {
    FEW_ROWS = 400,   /* LU is faster */
    MOST_STEPS = 150, /* four times what the last digit takes */
    PATIENCE = 10,    /* this many steps that do not halve the error show a stall */
    STEPS_BETWEEN_CHECKS = 3,
    MOST_DIRECTIONS = 6, /* more save no step */
    BOUNDED_STEPS = 36 /* three times those of a clean scan, and enough for all digits of a limb */
};

/* Shares of the extent and of each point's distance from its neighbours. */
static const double overall_tolerance = 1e-6, local_tolerance = 1e-3;

/* Bounded work stops at this share of the extent, a hundredth of a million points' spacing. */
static const double bounded_tolerance = 1e-5;

/* The rounding of the first, long steps is not in the residual. Recomputing that once the error is
 * this share of the extent lets the remaining steps remove it. */
static const double drifting = 1e-3;

/* Each step of a clean scan leaves under half of the error, with one old direction kept. A slower
 * step adds one. One that leaves under a quarter was lucky. */
static const double slow = 0.5, fast = 0.25;

/* A cycle that proposes a change of so many extents has diverged, and no step recovers. */
static const double diverged = 1e6;

/* The first plan is the fastest on weights that are nearly symmetric once scaled, as those of rings
 * are. The second costs twice as much, and copes with rougher ones. */
static const struct plan {
    int balancing_steps;
    float smoothing;
} plans[] = {{3, 0.8F}, {40, 0.4F}};

struct direction {
    float_pair *p, *q; /* q = A p */
    wide_pair qq;
};

/* Products of vectors weigh each row by its inverse diagonal. The old q are orthogonal. */
struct search {
    struct level *level;
    float *scales;     /* of the rows */
    float_pair *r;     /* the residual */
    float_pair *z, *w; /* the cycle's answer to it, and A z */
    struct direction old[MOST_DIRECTIONS];
    int count, oldest;
};

struct products {
    wide_pair ww, wr, qw[MOST_DIRECTIONS], qr[MOST_DIRECTIONS];
};

static inline wide_pair widen(float_pair a)
{
    return (wide_pair){a[0], a[1]};
}

static float_pair divide(wide_pair a, wide_pair b)
{
    return (float_pair){b[0] > 0 ? (float)(a[0] / b[0]) : 0, b[1] > 0 ? (float)(a[1] / b[1]) : 0};
}

/* Inlined with a constant count of directions, the sums stay in registers. */
static inline __attribute__((always_inline)) struct products
multiply_block(const struct search *search, int block, int count)
{
    const struct matrix matrix = search->level->matrix;
    const float *inverse = search->level->inverse_diagonal;
    const float_pair *z = search->z, *r = search->r, *q[MOST_DIRECTIONS];
    for (int j = 0; j < count; j++)
        q[j] = search->old[j].q;
    float_pair *w = search->w;
    wide_pair ww = {0}, wr = {0}, qw[MOST_DIRECTIONS] = {0}, qr[MOST_DIRECTIONS] = {0};
    int end = block_start(&matrix.blocks, block + 1);
    for (int i = block_start(&matrix.blocks, block); i < end; i++) {
        w[i] = apply_row(&matrix, z, i);
        wide_pair weighed = widen(w[i] * inverse[i]), residual = widen(r[i] * inverse[i]);
        ww += weighed * widen(w[i]);
        wr += weighed * widen(r[i]);
#pragma GCC unroll 6
        for (int j = 0; j < count; j++) {
            qw[j] += widen(q[j][i]) * weighed;
            qr[j] += widen(q[j][i]) * residual;
        }
    }
    struct products sum = {.ww = ww, .wr = wr};
    for (int j = 0; j < count; j++) {
        sum.qw[j] = qw[j];
        sum.qr[j] = qr[j];
    }
    return sum;
}

/* Sets w. The sums go by blocks, so that their rounding does not depend on the threads. */
static struct products multiply(const struct search *search)
{
    int blocks = search->level->matrix.blocks.count;
    struct products sums[MOST_BLOCKS], total = {0};
#pragma omp parallel for schedule(dynamic) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        sums[block] = search->count == 1 ? multiply_block(search, block, 1)
                      : search->count == MOST_DIRECTIONS
                          ? multiply_block(search, block, MOST_DIRECTIONS)
                          : multiply_block(search, block, search->count);
    for (const struct products *sum = sums; sum < sums + blocks; sum++) {
        total.ww += sum->ww;
        total.wr += sum->wr;
        for (int j = 0; j < search->count; j++) {
            total.qw[j] += sum->qw[j];
            total.qr[j] += sum->qr[j];
        }
    }
    return total;
}

/* Improves the solution and its residual along one new direction, which replaces the oldest.
 * Returns the size of the error before: the largest change that the cycle proposed, or that was
 * made. */
static double step(struct vec2 *solution, struct search *search)
{
    const struct matrix *matrix = &search->level->matrix;
    run_cycle(search->z, search->level, search->r);
    struct products products = multiply(search);
    float_pair beta[MOST_DIRECTIONS];
    for (int j = 0; j < search->count; j++) {
        beta[j] = divide(products.qw[j], search->old[j].qq);
        products.ww -= widen(beta[j]) * products.qw[j];
        products.wr -= widen(beta[j]) * products.qr[j];
    }
    float_pair alpha = divide(products.wr, products.ww);
    if (!isfinite(products.ww[0] + products.ww[1] + alpha[0] + alpha[1]))
        return NAN;
    struct search at = *search;
    struct direction newest = at.old[at.oldest];
    float largest = 0;
#pragma omp parallel for reduction(max        \
                                   : largest) \
    firstprivate(at, newest) if (matrix->blocks.count > 1)
    for (int i = 0; i < matrix->count; i++) {
        float_pair p = at.z[i], q = at.w[i];
        float proposed = fabsf(p[0]) + fabsf(p[1]);
#pragma GCC unroll 6
        for (int j = 0; j < at.count; j++) {
            p -= beta[j] * at.old[j].p[i];
            q -= beta[j] * at.old[j].q[i];
        }
        float_pair change = alpha * p;
        newest.p[i] = p;
        newest.q[i] = q;
        at.r[i] -= alpha * q;
        solution[i] = vec2_add(solution[i], (struct vec2){change[0], change[1]});
        float made = fabsf(change[0]) + fabsf(change[1]), size = made > proposed ? made : proposed;
        largest = size > largest ? size : largest;
    }
    search->old[at.oldest].qq = products.ww;
    search->oldest = (at.oldest + 1) % at.count;
    return largest;
}

/* Makes room for one more old direction, to be filled next. */
static void keep_more(struct search *search)
{
    int rows = search->level->matrix.count;
    memmove(search->old + search->oldest + 1, search->old + search->oldest,
            (size_t)(search->count++ - search->oldest) * sizeof *search->old);
    search->old[search->oldest] =
        (struct direction){.p = pc_alloc_zeroed(rows, sizeof(float_pair)),
                           .q = pc_alloc_zeroed(rows, sizeof(float_pair))};
}

/* Recomputes the residual. Returns how many rows are further from holding than their neighbours'
 * distance allows, and than rounding explains. Weights in single precision will do: they multiply
 * differences, so they move a point by a ten-millionth of that distance. */
static int refresh_residual(const struct search *search, const struct system *system,
                            const struct vec2 *solution)
{
    const struct matrix *matrix = &search->level->matrix;
    int unsettled = 0;
#pragma omp parallel for reduction(+ : unsettled) if (matrix->blocks.count > 1)
    for (int row = 0; row < system->count; row++) {
        double scale = search->scales[row];
        struct vec2 own = solution[row];
        struct vec2 error =
            vec2_scale(vec2_sub(system->known[row], vec2_scale(own, system->leaks[row])), scale);
        struct vec2 distance = {fabs(error.x), fabs(error.y)};
        fetch_ahead(matrix->columns + matrix->starts[row]);
        fetch_ahead(matrix->weights + matrix->starts[row]);
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            struct vec2 pull =
                vec2_scale(vec2_sub(solution[matrix->columns[k]], own), matrix->weights[k]);
            error = vec2_add(error, pull);
            distance = vec2_add(distance, (struct vec2){fabs(pull.x), fabs(pull.y)});
        }
        double rounding = 8 * DBL_EPSILON * (system->extent + fabs(own.x) + fabs(own.y));
        unsettled += !(fabs(error.x) + fabs(error.y) <=
                       local_tolerance * (distance.x + distance.y) + rounding * scale);
        search->r[row] = (float_pair){(float)error.x, (float)error.y};
    }
    return unsettled;
}

/* What the later steps would add up to, if they went on shrinking as fast as the last one did. */
static double error_left(double change, double change_before)
{
    double rate = isfinite(change_before) ? change / change_before : 1;
    rate = pc_min(pc_max(rate, fast), slow);
    return change * rate / (1 - rate);
}

enum progress { STALLED, WITHIN_OVERALL_TOLERANCE, SETTLED };

struct effort {
    int most_steps;
    double tolerance;
    enum progress goal;
};

static enum progress iterate(struct vec2 *solution, struct search *search,
                             const struct system *system, struct effort effort)
{
    refresh_residual(search, system, solution);
    keep_more(search);
    double least = INFINITY, error = INFINITY, left = INFINITY;
    bool is_refreshed = false, is_lost = false;
    for (int steps = 1, next_check = 0, last_gain = 0;
         steps <= effort.most_steps && steps <= last_gain + PATIENCE && !is_lost; steps++) {
        double before = error;
        error = step(solution, search) / system->extent;
        is_lost = !(error < diverged);
        if (error > slow * before && search->count < MOST_DIRECTIONS)
            keep_more(search);
        last_gain = error < least / 2 ? steps : last_gain;
        least = error < least / 2 ? error : least;
        left = error_left(error, before);
        if (left <= effort.tolerance && effort.goal == WITHIN_OVERALL_TOLERANCE)
            break;
        if (left <= effort.tolerance && steps >= next_check) {
            int unsettled = refresh_residual(search, system, solution);
            pc_note("step %d: largest change %.1e, %d points unsettled", steps,
                    error * system->extent, unsettled);
            if (unsettled == 0)
                return SETTLED;
            next_check = steps + (next_check ? STEPS_BETWEEN_CHECKS : 1);
        } else if (error < drifting && !is_refreshed) {
            refresh_residual(search, system, solution);
        }
        is_refreshed |= error < drifting;
    }
    return left <= effort.tolerance ? WITHIN_OVERALL_TOLERANCE : STALLED;
}

/* Frees `spare`, which may be NULL or the system's weights, once it has its own. */
static enum progress try_multigrid(struct vec2 *solution, const struct system *system,
                                   struct plan plan, struct effort effort, void *spare)
{
    struct search search = {.scales = pc_alloc(system->count, sizeof(float))};
    struct matrix matrix = balance_rows(search.scales, system, plan.balancing_steps);
    free(spare);
    search.level = build_levels(matrix, plan.smoothing);
    search.r = pc_alloc(system->count, sizeof(float_pair));
    search.z = pc_alloc(system->count, sizeof(float_pair));
    search.w = pc_alloc(system->count, sizeof(float_pair));
    enum progress progress = search.level ? iterate(solution, &search, system, effort) : STALLED;
    free_levels(search.level);
    for (int j = 0; j < search.count; j++) {
        free(search.old[j].p);
        free(search.old[j].q);
    }
    free(search.r);
    free(search.z);
    free(search.w);
    free(search.scales);
    return progress;
}

bool solve_by_multigrid(struct vec2 *solution, const struct system *system)
{
    for (size_t i = 0; system->count > FEW_ROWS && i < sizeof plans / sizeof *plans; i++) {
        if (try_multigrid(solution, system, plans[i],
                          (struct effort){MOST_STEPS, overall_tolerance, SETTLED}, NULL) == SETTLED)
            return true;
        pc_note("multigrid stalls on these weights; trying %s", i ? "LU" : "a more cautious one");
        memset(solution, 0, (size_t)system->count * sizeof *solution);
    }
    return solve_by_lu(solution, system);
}

bool solve_with_bounded_work(struct vec2 *solution, struct system *system, bool settles)
{
    bool is_small = system->count <= SMALL_SYSTEM;
    struct effort effort = {BOUNDED_STEPS, bounded_tolerance,
                            settles ? SETTLED : WITHIN_OVERALL_TOLERANCE};
    enum progress progress = STALLED;
    if (system->count > FEW_ROWS)
        progress =
            try_multigrid(solution, system, plans[0], effort, is_small ? NULL : system->weights);
    system->weights = is_small ? system->weights : NULL;
    if (progress >= effort.goal || !is_small)
        return progress != STALLED;
    struct vec2 *exact = pc_alloc_copy(solution, system->count, sizeof *exact);
    bool is_exact = solve_by_lu(exact, system);
    if (is_exact)
        memcpy(solution, exact, (size_t)system->count * sizeof *exact);
    free(exact);
    return is_exact || progress != STALLED;
}
