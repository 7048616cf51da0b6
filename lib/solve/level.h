/* The matrices of the multigrid hierarchy. */
#ifndef PC_SOLVE_LEVEL_H
#define PC_SOLVE_LEVEL_H

#include "../system.h"

/* Threads share out blocks of rows. The size is fixed, so that results do not depend on how many
 * threads there are. */
enum { PC_BLOCK = 8192 };

/* (A x)[i] = leaks[i] x[i] + the sum of weights[k] (x[i] - x[columns[k]]). In this form single
 * precision in the weights cannot disturb the smooth errors that multigrid is there to remove. */
struct pc_matrix {
    int count, *starts, *columns;
    float *weights;
    double *leaks, *diagonal;
};

static inline int pc_block_count(int rows)
{
    return (rows + PC_BLOCK - 1) / PC_BLOCK;
}

static inline int pc_block_end(int block, int rows)
{
    return rows - block * PC_BLOCK < PC_BLOCK ? rows : (block + 1) * PC_BLOCK;
}

/* The system's matrix with row i multiplied by scales[i], which it chooses so that the result is
 * close to symmetric. */
struct pc_matrix pc_balance(float *scales, const struct pc_system *system);

/* Merges strongly linked rows in fours, and returns the coarse matrix. groups[i] becomes the coarse
 * row of row i. No group spans two blocks. */
struct pc_matrix pc_coarsen(int *groups, const struct pc_matrix *fine);

void pc_free_matrix(struct pc_matrix *matrix);

#endif
