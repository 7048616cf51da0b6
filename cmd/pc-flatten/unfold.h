/* Lays one piece flat. */
#ifndef UNFOLD_H
#define UNFOLD_H

#include "energy.h"
#include "pieces.h"

/* Gives each point of the piece a place, so that the energy is at a minimum and every triangle is
 * anticlockwise. The pattern's position and direction are arbitrary. */
struct obstacle unfold_piece(struct vec2 *flat, const struct piece *piece, enum method method);

#endif
