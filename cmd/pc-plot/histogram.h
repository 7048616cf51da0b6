/* Counts of values in equal bins. */
#ifndef HISTOGRAM_H
#define HISTOGRAM_H

#include "quantity.h"

enum { MOST_BINS = 500 };

struct histogram {
    struct scale scale;
    int bins, counts[MOST_BINS];
    int highest, left_out; /* the largest count; values that are in no bin */
    double mean;           /* of all finite values */
    enum carrier carrier;
};

/* Unless the settings give a range or a number of bins, the bins' sides are round numbers. */
struct histogram count_values(struct quantity quantity, const struct settings *settings);

#endif
