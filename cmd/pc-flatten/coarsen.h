/* Simplifies a piece to one triangle, keeping it as like the surface as it can on the way. */
#ifndef COARSEN_H
#define COARSEN_H

#include "progressive.h"

/* Works in rounds that each thin the whole piece a little, and lists the step at which each began.
 * False if it is left with more than one triangle. */
bool coarsen(struct progressive *mesh, struct pc_ints *rounds);

#endif
