/* Two ways to one C2 bicubic patch over a solved piece. Each leaves the piece's surface, feet,
 * error and outcome. `grid` fixes the control points in each direction, unless it is 0. */
#ifndef FIT_H
#define FIT_H

#include "surface/piece.h"

/* One least-squares solve with 256 x 256 control points takes seconds, and CAD systems labour over
 * such a surface. */
enum { MOST_GRID = 256 };

/* Least squares with parameter correction, on knots that are refined where the error is. */
void fit_by_refinement(struct pc_piece *piece, struct pc_goal goal, int grid);

/* Interpolates samples of the Clough-Tocher interpolant of the piece's mesh. The grid has 40 x 40
 * nodes, and grows only for a binding goal. */
void fit_by_resampling(struct pc_piece *piece, struct pc_goal goal, int grid);

#endif
