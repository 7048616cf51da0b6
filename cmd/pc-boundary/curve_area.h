/* Tells a thick curve from points that are no curve at all. */
#ifndef CURVE_AREA_H
#define CURVE_AREA_H

#include "curve_chains.h"
#include "curve_skeleton.h"

/* Whether the points fill an area or a volume, through which the chains of nodes merely wind. */
bool fills_area(struct pc_coordinates points, const struct skeleton *skeleton,
                const struct chains *chains);

#endif
