/* Places where a surface doubles back on itself. */
#ifndef PC_SURFACE_FOLDS_H
#define PC_SURFACE_FOLDS_H

#include "alloc.h"
#include "patch.h"

struct pc_folds {
    struct vec2 *at;
    int64_t count, capacity;
};

/* The parameters at which a patch's normal flips, a few for each folded knot cell. A tight bend is
 * no fold. The caller frees `at`. */
struct pc_folds pc_find_folds(struct pc_patches patches);

#endif
