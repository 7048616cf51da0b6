/* Named values of a stream, for colours and histograms. */
#ifndef QUANTITY_H
#define QUANTITY_H

#include "scale.h"
#include "settings.h"

#include "stream.h"

enum carrier { OF_POINTS, OF_TRIANGLES, OF_LINKS };

struct quantity {
    const double *values; /* the stream owns them; NULL if it has no such quantity */
    int count;
    enum carrier carrier;
    bool is_whole;
};

/* A property of the points, the triangles or the links; or else one that is worked out: the points'
 * "index", and the triangles' "area", least "angle", "symmetry" and "strip". */
struct quantity find_quantity(struct pc_stream *stream, const char *name);

/* The same, but ends the tool with a list of properties if there is none. */
struct quantity require_quantity(struct pc_stream *stream, const char *name);

/* A scale, and whether values lie beyond each end of it. */
struct extent {
    struct scale scale;
    bool has_lower, has_higher;
};

/* The user's range, or else that of the finite values, less a thin tail that would take up most of
 * it. Ends the tool if no value fits on a scale. */
struct extent find_extent(const double *values, int count, const char *name,
                          const struct settings *settings);

#endif
