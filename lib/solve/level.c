/* Double pairwise aggregation (Notay 2010, "An aggregation-based algebraic multigrid method"). */
#include "level.h"

#include <string.h>

enum { UNGROUPED = -1, WALK_STEPS = 4 /* more save no step of the solver */ };

/* A row pairs only along a link of at least this share of its strongest. */
static const float strong = 0.25F;

static struct pc_matrix new_matrix(int count, int links)
{
    return (struct pc_matrix){count,
                              pc_alloc(count + 1, sizeof(int)),
                              pc_alloc(links, sizeof(int)),
                              pc_alloc(links, sizeof(float)),
                              pc_alloc(count, sizeof(double)),
                              pc_alloc(count, sizeof(double))};
}

void pc_free_matrix(struct pc_matrix *matrix)
{
    free(matrix->starts);
    free(matrix->columns);
    free(matrix->weights);
    free(matrix->leaks);
    free(matrix->diagonal);
}

/* Scaled so that its weights have a geometric mean of one, a row resembles a Laplacian's. */
static float first_scale(const struct pc_system *system, int row)
{
    double product = 1;
    int count = 0;
    for (int k = system->starts[row]; k < system->starts[row + 1] && product > 1e-200; k++) {
        bool counts = system->weights[k] > 1e-12;
        product *= counts ? system->weights[k] : 1;
        count += counts;
    }
    return count ? expf((float)-log(product) / (float)count) : 1;
}

/* The scales that make the columns add up to zero, as the rows do, are the stationary distribution
 * of a walk along the links. A few steps of that walk remove the local imbalance, which is all that
 * matters. A step to a pinned point stays where it is. */
static void walk(float *scales, const struct pc_system *system, int steps)
{
    float *next = pc_alloc(system->count, sizeof *next);
    for (int step = 0; step < steps; step++) {
        for (int row = 0; row < system->count; row++)
            next[row] = scales[row] * (float)pc_max(system->leaks[row], 0);
        for (int row = 0; row < system->count; row++)
            for (int k = system->starts[row]; k < system->starts[row + 1]; k++)
                next[system->columns[k]] += scales[row] * (float)system->weights[k];
        for (int row = 0; row < system->count; row++)
            scales[row] = 0.25F * scales[row] + 0.75F * (next[row] > 0 ? next[row] : 0);
    }
    free(next);
}

struct pc_matrix pc_balance(float *scales, const struct pc_system *system)
{
    struct pc_matrix matrix = new_matrix(system->count, system->starts[system->count]);
#pragma omp parallel for
    for (int row = 0; row < system->count; row++)
        scales[row] = first_scale(system, row);
    walk(scales, system, WALK_STEPS);
    matrix.starts[0] = 0;
#pragma omp parallel for
    for (int row = 0; row < system->count; row++) {
        double diagonal = matrix.leaks[row] = scales[row] * system->leaks[row];
        for (int k = system->starts[row]; k < system->starts[row + 1]; k++) {
            matrix.columns[k] = system->columns[k];
            matrix.weights[k] = scales[row] * (float)system->weights[k];
            diagonal += matrix.weights[k];
        }
        matrix.diagonal[row] = diagonal;
        matrix.starts[row + 1] = system->starts[row + 1];
    }
    return matrix;
}

/* Pairs the rows from `first` to `end`, numbering the groups from 0, and returns how many. A row
 * whose strong neighbours are all taken joins the strongest. */
static int pair_rows(int *groups, const struct pc_matrix *matrix, int first, int end)
{
    int count = 0;
    for (int row = first; row < end; row++)
        groups[row] = UNGROUPED;
    for (int row = first; row < end; row++) {
        if (groups[row] != UNGROUPED)
            continue;
        int strongest = row, partner = row;
        float most = 0, most_free = 0;
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            int column = matrix->columns[k];
            bool inside = column >= first && column < end;
            float weight = matrix->weights[k];
            float free_weight = groups[inside ? column : row] == UNGROUPED && inside ? weight : 0;
            strongest = weight > most ? (inside ? column : row) : strongest;
            most = weight > most ? weight : most;
            partner = free_weight > most_free ? column : partner;
            most_free = free_weight > most_free ? free_weight : most_free;
        }
        if (most_free >= strong * most)
            groups[row] = groups[partner] = count++;
        else
            groups[row] = strongest == row ? count++ : groups[strongest];
    }
    return count;
}

/* Adds up the rows of each group in a block, putting their links from `used` on. Returns where they
 * end. `slots` remembers where each coarse column was last put. */
static int merge_rows(struct pc_matrix *coarse, const struct pc_matrix *fine, const int *groups,
                      const int rows[2], const int coarse_rows[2], int *slots)
{
    int heads[PC_BLOCK], next[PC_BLOCK], used = fine->starts[rows[0]];
    for (int group = coarse_rows[0]; group < coarse_rows[1]; group++)
        heads[group - coarse_rows[0]] = -1;
    for (int row = rows[1] - 1; row >= rows[0]; row--) {
        next[row - rows[0]] = heads[groups[row] - coarse_rows[0]];
        heads[groups[row] - coarse_rows[0]] = row;
    }
    for (int group = coarse_rows[0]; group < coarse_rows[1]; group++) {
        int start = coarse->starts[group] = used;
        double leak = 0, sum = 0;
        for (int row = heads[group - coarse_rows[0]]; row >= 0; row = next[row - rows[0]]) {
            leak += fine->leaks[row];
            for (int k = fine->starts[row]; k < fine->starts[row + 1]; k++) {
                int column = groups[fine->columns[k]], slot = slots[column];
                bool is_new = slot < start || slot >= used;
                slot = is_new ? used : slot;
                coarse->weights[used] = 0;
                coarse->weights[slot] += fine->weights[k];
                coarse->columns[slot] = column;
                slots[column] = column == group ? -1 : slot;
                used += is_new && column != group;
            }
        }
        for (int k = start; k < used; k++)
            sum += coarse->weights[k];
        coarse->leaks[group] = leak;
        coarse->diagonal[group] = leak + sum;
    }
    return used;
}

/* `bounds` has the first row of each block, and is changed to that of the coarse matrix. */
static struct pc_matrix halve(int *groups, const struct pc_matrix *fine, int *bounds, int blocks)
{
    int *coarse_bounds = pc_alloc_zeroed(blocks + 1, sizeof(int));
    int *ends = pc_alloc(blocks, sizeof *ends);
#pragma omp parallel for schedule(dynamic) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        coarse_bounds[block + 1] = pair_rows(groups, fine, bounds[block], bounds[block + 1]);
    for (int block = 0; block < blocks; block++) {
        coarse_bounds[block + 1] += coarse_bounds[block];
        for (int row = bounds[block]; row < bounds[block + 1]; row++)
            groups[row] += coarse_bounds[block];
    }
    struct pc_matrix coarse = new_matrix(coarse_bounds[blocks], fine->starts[fine->count]);
#pragma omp parallel if (blocks > 1)
    {
        int *slots = pc_alloc_filled(coarse.count, -1);
#pragma omp for schedule(dynamic)
        for (int block = 0; block < blocks; block++)
            ends[block] =
                merge_rows(&coarse, fine, groups, bounds + block, coarse_bounds + block, slots);
        free(slots);
    }
    /* Each block's links lie where its fine ones did: close the gaps. */
    int used = 0;
    for (int block = 0; block < blocks; block++) {
        int start = fine->starts[bounds[block]];
        memmove(coarse.columns + used, coarse.columns + start,
                (size_t)(ends[block] - start) * sizeof(int));
        memmove(coarse.weights + used, coarse.weights + start,
                (size_t)(ends[block] - start) * sizeof(float));
        for (int row = coarse_bounds[block]; row < coarse_bounds[block + 1]; row++)
            coarse.starts[row] -= start - used;
        used += ends[block] - start;
    }
    coarse.starts[coarse.count] = used;
    coarse.columns = pc_resize(coarse.columns, used, sizeof(int));
    coarse.weights = pc_resize(coarse.weights, used, sizeof(float));
    memcpy(bounds, coarse_bounds, (size_t)(blocks + 1) * sizeof(int));
    free(coarse_bounds);
    free(ends);
    return coarse;
}

struct pc_matrix pc_coarsen(int *groups, const struct pc_matrix *fine)
{
    int blocks = pc_block_count(fine->count), *bounds = pc_alloc_zeroed(blocks + 1, sizeof *bounds);
    for (int block = 0; block < blocks; block++)
        bounds[block + 1] = pc_block_end(block, fine->count);
    struct pc_matrix middle = halve(groups, fine, bounds, blocks);
    int *second = pc_alloc(middle.count, sizeof *second);
    struct pc_matrix coarse = halve(second, &middle, bounds, blocks);
    for (int row = 0; row < fine->count; row++)
        groups[row] = second[groups[row]];
    free(second);
    free(bounds);
    pc_free_matrix(&middle);
    return coarse;
}
