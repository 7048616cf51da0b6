/* The levels of the multigrid hierarchy, laid out for sweeping. */
#ifndef PC_SOLVE_LEVEL_H
#define PC_SOLVE_LEVEL_H

#include "lu.h"
#include "matrix.h"

/* s and t, in one register. */
typedef float pc_pair __attribute__((vector_size(2 * sizeof(float))));

/* Threads share out blocks of rows, which depend on the size alone, and so does the result. */
enum { PC_MOST_BLOCKS = 16 };

/* Within windows of this many, rows are visited out of order. */
enum { PC_WINDOW = 256 };

struct pc_row {
    int index, start; /* its entries end at the next row's start */
    float leak, inverse_diagonal;
};

/* The rows of block b are those from bounds[b] to bounds[b + 1]. They touch nothing that another
 * block's do. The rows that would are in the seam, an extra block that no thread shares. */
struct pc_level {
    int count, blocks, bounds[PC_MOST_BLOCKS + 2];
    struct pc_row *rows;
    struct pc_entry *entries;
    struct pc_parents *parents; /* by index */
    pc_pair *x, *b;             /* the solution and the right-hand side, by index */
    struct pc_level *coarser;
    struct pc_lu *lu; /* the last level has only this, x and b */
};

/* Takes over the matrix. Returns NULL if the last level is singular. */
struct pc_level *pc_build_levels(struct pc_matrix matrix, float smoothing);
void pc_free_levels(struct pc_level *level);

/* Sets x to an approximate solution for b, by one multigrid cycle. */
void pc_cycle(struct pc_level *level);

/* The processor cannot foresee that order, so each pass asks for what lies a few windows on, in
 * the direction +1 or -1. Past an array's ends that does nothing. */
#define PC_FETCH_AHEAD(array, index, direction) \
    pc_fetch((array) + (index), (direction)*2 * PC_WINDOW * (int)sizeof *(array))

static inline void pc_fetch(const void *place, int bytes_on)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not be moved out of its array
    __builtin_prefetch((const void *)((intptr_t)place + bytes_on));
}

/* One row of A x. */
static inline pc_pair pc_apply_row(const struct pc_row *row, const struct pc_entry *entries,
                                   const pc_pair *x)
{
    pc_pair own = x[row->index], sum = row->leak * own;
    for (int k = row->start; k < row[1].start; k++)
        sum += entries[k].weight * (own - x[entries[k].column]);
    return sum;
}

#endif
