/* Solves symmetric positive semi-definite systems with two unknowns for each point of a mesh. */
#ifndef CHOLESKY_H
#define CHOLESKY_H

#include "geometry.h"

/* A 2 by 2 matrix, as its columns. */
struct block {
    struct vec2 x, y;
};

struct cholesky;

/* Makes room for a matrix that couples the points of each triangle. NULL if it is too large. */
struct cholesky *plan_cholesky(struct pc_triangles triangles, int point_count);
void free_cholesky(struct cholesky *matrix);

void clear_matrix(struct cholesky *matrix);

/* Adds to the block of two points of a triangle and to its mirror image, or to a point's own. */
void add_block(struct cholesky *matrix, int row, int column, struct block block);

/* Replaces the matrix by its factor. An unknown whose pivot is not positive is held at zero. The
 * result does not depend on the thread count. */
void factor_matrix(struct cholesky *matrix);

void solve_factored(struct vec2 *solution, const struct cholesky *matrix,
                    const struct vec2 *right_side);

#endif
