/* What tells a sewer how the pieces of a pattern go together. */
#ifndef MARKS_H
#define MARKS_H

#include "region.h"
#include "sketch.h"
#include "stitches.h"

struct piece {
    struct region shape;  /* within a small share of a letter of the sewing line */
    struct region cut;    /* with the allowance, if there is one */
    struct pc_ints words; /* those of the sketch that are on it */
};

struct garment {
    const struct vec2 *flat;
    const int *piece_of; /* for each point of the border */
    struct piece *pieces;
    int piece_count;
    double allowance;
};

/* Draws a ring at each end of a seam, and ticks across both of its sides at the same places along
 * it. The two ticks of a pair get the same word: the seam's number from 1, and a letter if it has
 * several. The longest seams come first, and a mark without room is left out. */
void mark_seams(struct sketch *sketch, struct garment garment, struct seams seams);

/* Writes A, B and so on where each piece has most room. */
void label_pieces(struct sketch *sketch, struct garment garment);

/* Draws the middle of each dart or slit that is too narrow for the allowance on both sides. */
void mark_slashes(struct sketch *sketch, struct garment garment);

#endif
