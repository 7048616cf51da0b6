#ifndef SPREAD_H
#define SPREAD_H

#include "surface/piece.h"

/* Warps the piece's parameters smoothly and one-to-one, so that regions that crowd much surface
 * into little of the square get more of it. Fairly even parameters stay as they are. Crowding is
 * judged from every step-th point. */
void spread_parameters(struct pc_piece *piece, int step);

#endif
