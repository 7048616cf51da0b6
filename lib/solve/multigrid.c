/* Flexible conjugate gradients, preconditioned by an aggregation K-cycle (Notay and Vassilevski
 * 2008, "Recursive Krylov-based multigrid cycles"). The recursion is as deep as there are levels.
 */
#include "level.h"
#include "lu.h"

#include "../report.h"
#include <float.h>
#include <string.h>

enum {
    MOST_LEVELS = 20,
    DIRECT_ROWS = 400, /* a level this small is solved by LU */
    MOST_STEPS = 150,  /* four times what the last digit takes */
    STEPS_BETWEEN_CHECKS = 4
};

/* Shares of the extent and of each point's distance from its neighbours. */
static const double overall_tolerance = 1e-6, local_tolerance = 1e-4;

/* s and t, in one register. */
typedef double pair __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));

enum { ZW, ZR, PW, ZQ, PRODUCTS };

struct level {
    struct pc_matrix matrix;
    int *groups;
    struct pc_lu *lu; /* on the last level only */
    pair *x, *r;      /* the solution and its residual */
    pair *p, *q;      /* the last direction, and A p */
    pair *z, *w;      /* the new direction, and A z */
    pair pq;
    pair (*products)[PRODUCTS]; /* for each block */
};

#define EACH_BLOCK _Pragma("omp parallel for schedule(dynamic) if (rows > PC_BLOCK)")

/* A Gauss-Seidel sweep from zero into w. Each block sees the others as still zero. */
static void smooth_forward(struct level *level)
{
    const struct pc_matrix *m = &level->matrix;
    int rows = m->count;
    EACH_BLOCK
    for (int block = 0; block < pc_block_count(rows); block++) {
        int first = block * PC_BLOCK, end = pc_block_end(block, rows);
        pair *w = level->w;
        for (int row = first; row < end; row++) {
            pair sum = level->r[row];
            w[row] = (pair){0, 0};
            for (int k = m->starts[row]; k < m->starts[row + 1]; k++) {
                int column = m->columns[k];
                sum += (double)m->weights[k] *
                       w[(unsigned)(column - first) < (unsigned)(row - first) ? column : row];
            }
            w[row] = sum * (1 / m->diagonal[row]);
        }
    }
}

static inline pair apply_row(const struct pc_matrix *m, const pair *x, int row)
{
    pair own = x[row], sum = m->leaks[row] * own;
    for (int k = m->starts[row]; k < m->starts[row + 1]; k++)
        sum += (double)m->weights[k] * (own - x[m->columns[k]]);
    return sum;
}

static void restrict_residual(const struct level *level, struct level *coarse)
{
    int rows = level->matrix.count;
    memset(coarse->r, 0, (size_t)coarse->matrix.count * sizeof(pair));
    EACH_BLOCK
    for (int block = 0; block < pc_block_count(rows); block++)
        for (int row = block * PC_BLOCK, end = pc_block_end(block, rows); row < end; row++)
            coarse->r[level->groups[row]] +=
                level->r[row] - apply_row(&level->matrix, level->w, row);
}

/* Adds the coarse solution to w, and sweeps backwards from there into z. */
static void smooth_backward(struct level *level, const struct level *coarse)
{
    const struct pc_matrix *m = &level->matrix;
    int rows = m->count;
    pair *w = level->w, *z = level->z;
    EACH_BLOCK
    for (int block = 0; block < pc_block_count(rows); block++)
        for (int row = block * PC_BLOCK, end = pc_block_end(block, rows); row < end; row++)
            w[row] += coarse->x[level->groups[row]];
    EACH_BLOCK
    for (int block = 0; block < pc_block_count(rows); block++)
        for (int end = pc_block_end(block, rows), row = end - 1; row >= block * PC_BLOCK; row--) {
            pair sum = level->r[row];
            for (int k = m->starts[row]; k < m->starts[row + 1]; k++) {
                int column = m->columns[k];
                sum += (double)m->weights[k] *
                       ((unsigned)(column - row - 1) < (unsigned)(end - row - 1) ? z : w)[column];
            }
            z[row] = sum * (1 / m->diagonal[row]);
        }
}

static pair divide(pair a, pair b)
{
    return (pair){b[0] != 0 ? a[0] / b[0] : 0, b[1] != 0 ? a[1] / b[1] : 0};
}

/* Sets w = A z, and sums the inner products that a step needs. */
static void multiply(pair totals[PRODUCTS], struct level *level, bool is_first)
{
    int rows = level->matrix.count;
    EACH_BLOCK
    for (int block = 0; block < pc_block_count(rows); block++) {
        pair sums[PRODUCTS] = {0};
        for (int row = block * PC_BLOCK, end = pc_block_end(block, rows); row < end; row++) {
            pair z = level->z[row], w = level->w[row] = apply_row(&level->matrix, level->z, row);
            sums[ZW] += z * w;
            sums[ZR] += z * level->r[row];
            if (!is_first) {
                sums[PW] += level->p[row] * w;
                sums[ZQ] += z * level->q[row];
            }
        }
        memcpy(level->products[block], sums, sizeof sums);
    }
    for (int block = 0; block < pc_block_count(rows); block++)
        for (int i = 0; i < PRODUCTS; i++)
            totals[i] += level->products[block][i];
}

static void solve_level(struct level *level);

/* Improves x and r along one new direction. Returns the largest change in x. */
static double step(struct level *level, bool is_first)
{
    smooth_forward(level);
    restrict_residual(level, level + 1);
    solve_level(level + 1);
    smooth_backward(level, level + 1);

    pair products[PRODUCTS] = {0};
    multiply(products, level, is_first);
    pair beta = divide(products[PW], level->pq);
    level->pq = products[ZW] - beta * products[ZQ];
    pair alpha = divide(products[ZR], level->pq);
    int rows = level->matrix.count;
    double largest = 0;
#pragma omp parallel for reduction(max : largest) if (rows > PC_BLOCK)
    for (int row = 0; row < rows; row++) {
        if (is_first)
            level->p[row] = level->q[row] = (pair){0, 0};
        level->p[row] = level->z[row] - beta * level->p[row];
        level->q[row] = level->w[row] - beta * level->q[row];
        pair change = alpha * level->p[row];
        level->x[row] += change;
        level->r[row] -= alpha * level->q[row];
        largest = pc_max(fabs(change[0]) + fabs(change[1]), largest);
    }
    return largest;
}

/* Approximates x for the right-hand side in r. */
static void solve_level(struct level *level)
{
    size_t bytes = (size_t)level->matrix.count * sizeof(pair);
    if (level->lu) {
        pc_substitute(level->lu, memcpy(level->x, level->r, bytes));
        return;
    }
    memset(level->x, 0, bytes);
    step(level, true);
    step(level, false);
}

static struct pc_lu *factor(const struct pc_matrix *m)
{
    double *weights = pc_alloc(m->starts[m->count], sizeof *weights);
    for (int k = 0; k < m->starts[m->count]; k++)
        weights[k] = m->weights[k];
    struct pc_lu *lu =
        pc_factor((struct pc_graph){m->starts, m->columns, m->count}, weights, m->diagonal);
    free(weights);
    return lu;
}

/* Returns the number of levels. A level that hardly shrinks is the last, whatever its size. */
static int build_levels(struct level *levels, struct pc_matrix matrix)
{
    for (int count = 1;; count++) {
        struct level *level = &levels[count - 1];
        int rows = matrix.count;
        *level = (struct level){.matrix = matrix, .r = pc_alloc(rows, sizeof(pair))};
        level->x = count > 1 ? pc_alloc(rows, sizeof(pair)) : NULL;
        if (count > 1 &&
            (rows <= DIRECT_ROWS || count == MOST_LEVELS || rows > level[-1].matrix.count / 2)) {
            level->lu = factor(&matrix);
            return count;
        }
        pair **vectors[] = {&level->p, &level->q, &level->z, &level->w};
        for (int i = 0; i < 4; i++)
            *vectors[i] = pc_alloc(rows, sizeof(pair));
        level->products = pc_alloc(pc_block_count(rows), sizeof *level->products);
        level->groups = pc_alloc(rows, sizeof(int));
        matrix = pc_coarsen(level->groups, &matrix);
    }
}

static void free_levels(struct level *levels, int count)
{
    for (struct level *level = levels; level < levels + count; level++) {
        void *arrays[] = {
            level->groups, level->r, level->p,        level->q,
            level->z,      level->w, level->products, level > levels ? level->x : NULL};
        for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
            free(arrays[i]);
        pc_free_matrix(&level->matrix);
        pc_free_lu(level->lu);
    }
}

/* Recomputes the residual from the system itself. Returns how many rows are further from holding
 * than their neighbours' distance allows, and than rounding explains. */
static int refresh_residual(pair *residual, const struct pc_system *system, const float *scales,
                            const struct vec2 *solution)
{
    int unsettled = 0;
#pragma omp parallel for reduction(+ : unsettled) if (system->count > PC_BLOCK)
    for (int row = 0; row < system->count; row++) {
        struct vec2 own = solution[row], error = pc_residual(system, solution, row);
        struct vec2 pull = vec2_sub(system->known[row], vec2_scale(own, system->leaks[row]));
        double distance = fabs(pull.x) + fabs(pull.y);
        for (int k = system->starts[row]; k < system->starts[row + 1]; k++) {
            struct vec2 offset = vec2_sub(solution[system->columns[k]], own);
            distance += fabs(system->weights[k]) * (fabs(offset.x) + fabs(offset.y));
        }
        double rounding = 8 * DBL_EPSILON * (system->extent + fabs(own.x) + fabs(own.y));
        unsettled += !(fabs(error.x) + fabs(error.y) <= local_tolerance * distance + rounding);
        residual[row] = (pair){error.x, error.y} * (double)scales[row];
    }
    return unsettled;
}

static bool iterate(struct level *top, struct vec2 *solution, const struct pc_system *system,
                    const float *scales)
{
    top->x = (pair *)solution;
    refresh_residual(top->r, system, scales, solution);
    for (int steps = 1, next_check = 0; steps <= MOST_STEPS; steps++) {
        double change = step(top, steps == 1);
        if (!isfinite(top->pq[0] + top->pq[1]))
            return false;
        if (change > overall_tolerance * system->extent || steps < next_check)
            continue;
        int unsettled = refresh_residual(top->r, system, scales, solution);
        pc_note("step %d: largest change %.1e, %d points unsettled", steps, change, unsettled);
        if (unsettled == 0)
            return true;
        next_check = steps + STEPS_BETWEEN_CHECKS;
    }
    return false;
}

bool pc_solve_by_multigrid(struct vec2 *solution, const struct pc_system *system)
{
    if (system->count <= DIRECT_ROWS)
        return pc_solve_by_lu(solution, system);
    float *scales = pc_alloc(system->count, sizeof *scales);
    struct level levels[MOST_LEVELS];
    int count = build_levels(levels, pc_balance(scales, system));
    pc_note("%d levels, the second with %d rows", count, levels[1].matrix.count);
    bool converged = levels[count - 1].lu && iterate(levels, solution, system, scales);
    free_levels(levels, count);
    free(scales);
    if (converged)
        return true;
    pc_note("multigrid does not converge on these weights; using LU");
    memset(solution, 0, (size_t)system->count * sizeof *solution);
    return pc_solve_by_lu(solution, system);
}
