#ifndef OUTLIERS_H
#define OUTLIERS_H

#include "geometry.h"

/* For each of the distinct points, whether it belongs to a surface or a curve. At least half of
 * them must; where there is too little to go by, all do. Fastest in spatial order. The caller frees
 * the result. */
bool *find_inliers(struct pc_coordinates points);

#endif
