#ifndef LAST_H
#define LAST_H

#include "vec.h"

/* Half of a shoe last, in millimetres, cut along its centre plane y = 0. u runs from heel to toe,
 * and v from the sole over the sharp feather edge and up the side to the crest. */
struct vec3 shoe_last(double u, double v);

#endif
