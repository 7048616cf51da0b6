#ifndef RELAXATION_H
#define RELAXATION_H

#include "lattice.h"

/* Slides each free node along the surface towards the middle of its four neighbours, and lets a
 * node on a sharp crease leave the surface to get there. */
void relax_lattice(struct lattice *lattice);

#endif
