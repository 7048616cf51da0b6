/* Parameters in which holes keep their size. */
#ifndef PC_SURFACE_HOLES_H
#define PC_SURFACE_HOLES_H

#include "piece.h"
#include "topology.h"

/* Solves again for the piece's parameters, on its mesh with a cap over each of the `holes`, and
 * with the `count` points of `loop` staying where they are. If that fails, nothing changes. */
void pc_solve_with_caps(struct pc_piece *piece, struct pc_loops holes, const int *loop, int count);

#endif
