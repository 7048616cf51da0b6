/* Straightens long and narrow patterns, on which Newton's method crawls. */
#ifndef UNBEND_H
#define UNBEND_H

#include "unknowns.h"

/* Lowers the energy of a slender drawing by moves along arcs. Leaves any other alone. */
void unbend_if_slender(struct system *system);

#endif
