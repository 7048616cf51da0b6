/* Rows that add up to one make a matrix far from symmetric, on which multigrid stalls. */
#include "matrix.h"

static const float negligible = 1e-12F; /* a weight that says nothing of its row's scale */

static bool links_out(const void *context, int row, int first, int end)
{
    const struct matrix *matrix = context;
    bool leaves = false;
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
        leaves |= (unsigned)(matrix->columns[k] - first) >= (unsigned)(end - first);
    return leaves;
}

struct blocks blocks_by_links(const struct matrix *matrix)
{
    return make_blocks(matrix->count, links_out, matrix);
}

/* Scaled so that its weights have a geometric mean of one, a row resembles a Laplacian's. The bits
 * of a float are its logarithm, near enough. */
static float first_scale(const float *weights, int count)
{
    union {
        float value;
        int32_t bits;
    } number;
    int64_t sum = 0;
    int counted = 0;
    for (int k = 0; k < count; k++) {
        number.value = weights[k];
        sum += weights[k] > negligible ? number.bits : 0;
        counted += weights[k] > negligible;
    }
    if (counted == 0)
        return 1;
    number.bits = (int32_t)((double)sum / counted);
    return 1 / number.value;
}

struct flow {
    const struct matrix *matrix;
    const float *scales;
    float *inflow;
};

/* Each row sends its scale along its links. What is sent to a pinned point stays where it is. */
static void send(const void *context, int first, int end)
{
    const struct flow *flow = context;
    const struct matrix matrix = *flow->matrix;
    float *inflow = flow->inflow;
    for (int row = first; row < end; row++) {
        float scale = flow->scales[row];
        fetch_ahead(matrix.columns + matrix.starts[row]);
        fetch_ahead(matrix.weights + matrix.starts[row]);
        if (matrix.leaks[row] > 0)
            inflow[row] += scale * matrix.leaks[row];
        for (int k = matrix.starts[row], last = matrix.starts[row + 1]; k < last; k++)
            inflow[matrix.columns[k]] += scale * matrix.weights[k];
    }
}

/* The scales that make the columns add up to zero, as the rows do, are the stationary distribution
 * of a walk along the links. A few steps of that walk remove the local imbalance, which is all that
 * matters. The walk would only spread a first scale that is far too large, as a triangle without
 * area makes it, so those are cut down first. */
static void walk(float *scales, const struct matrix *matrix, int steps)
{
    float *inflow = pc_alloc_zeroed(matrix->count, sizeof *inflow);
    for (int step = 0; step <= steps; step++) {
        pass_over(&matrix->blocks, send, &(struct flow){matrix, scales, inflow}, 1);
#pragma omp parallel for if (matrix->blocks.count > 1)
        for (int row = 0; row < matrix->count; row++) {
            float in = inflow[row] > 0 ? inflow[row] : 0;
            if (step)
                scales[row] = 0.25F * scales[row] + 0.75F * in;
            else if (in > 0)
                scales[row] = 2 * in < scales[row] ? 2 * in : scales[row];
            inflow[row] = 0;
        }
    }
    free(inflow);
}

struct matrix balance_rows(float *scales, const struct system *system, int steps)
{
    int count = system->count;
    struct matrix matrix = {.count = count,
                            .starts = system->starts,
                            .columns = system->columns,
                            .weights = pc_alloc(system->starts[count], sizeof(float)),
                            .leaks = mostly_zeros(count, sizeof(float))};
    matrix.blocks = blocks_by_links(&matrix);
#pragma omp parallel for if (matrix.blocks.count > 1)
    for (int row = 0; row < count; row++) {
        int first = system->starts[row], end = system->starts[row + 1];
        for (int k = first; k < end; k++)
            matrix.weights[k] = (float)system->weights[k];
        if (system->leaks[row] != 0)
            matrix.leaks[row] = (float)system->leaks[row];
        scales[row] = first_scale(matrix.weights + first, end - first);
    }
    walk(scales, &matrix, steps);
#pragma omp parallel for if (matrix.blocks.count > 1)
    for (int row = 0; row < count; row++) {
        float scale = scales[row];
        if (matrix.leaks[row] != 0)
            matrix.leaks[row] *= scale;
        for (int k = matrix.starts[row], end = matrix.starts[row + 1]; k < end; k++)
            matrix.weights[k] *= scale;
    }
    return matrix;
}
