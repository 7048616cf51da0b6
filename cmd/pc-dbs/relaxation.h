#ifndef RELAXATION_H
#define RELAXATION_H

#include "lattice.h"
#include "surface/folds.h"

/* Slides each free node along the surface towards the middle of its four neighbours, and lets a
 * node on a sharp crease leave the surface to get there. */
void relax_lattice(struct lattice *lattice);

/* Smooths the nodes around the folds of the evolving patches, and interpolates them again, until
 * the folds are gone or a few rounds have passed. Returns whether anything changed. */
bool iron_lattice(struct lattice *lattice, enum pc_sharpness sharpness);

#endif
