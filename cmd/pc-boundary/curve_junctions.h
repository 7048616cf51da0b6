/* Places at which no order can be trusted. */
#ifndef CURVE_JUNCTIONS_H
#define CURVE_JUNCTIONS_H

#include "curve_chains.h"
#include "curve_skeleton.h"

/* Fewer steps than these, among merged nodes or without tangents, may be one tangle of noise. */
enum { TANGLE_STEPS = 24 };

struct junctions {
    int count;
    int tightest; /* a point at one of them, or NONE */
};

/* Where chains branch, cross, or pass each other about as closely as their points are spaced. */
struct junctions find_junctions(const struct skeleton *skeleton, const struct chains *chains);

#endif
