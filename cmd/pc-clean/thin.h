/* Evenly spread subsets of distinct points, given in spatial order. Each function returns for each
 * point whether it is kept, and the caller frees the result. */
#ifndef THIN_H
#define THIN_H

#include "geometry.h"

/* No two kept points are closer than `spacing`, and every other is closer than that to one. */
bool *thin_to_spacing(struct pc_coordinates points, double spacing);

/* Keeps exactly `count` points, or all if there are no more. count > 0. */
bool *thin_to_count(struct pc_coordinates points, int count);

#endif
