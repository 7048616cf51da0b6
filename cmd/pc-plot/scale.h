/* A range of values along an axis or a legend, and round numbers to mark it with. */
#ifndef SCALE_H
#define SCALE_H

#include <stdbool.h>

enum { MOST_TICKS = 16, TICK_BYTES = 32 };

struct scale {
    double low, high; /* low < high; both positive if it is logarithmic */
    bool is_logarithmic;
    bool is_whole; /* only whole numbers are marked */
};

struct ticks {
    int count;
    double shares[MOST_TICKS]; /* from 0 to 1 along the scale */
    char labels[MOST_TICKS][TICK_BYTES];
    double widest; /* label, in ems */
};

/* 0 at the low end, 1 at the high. */
double share_of(struct scale scale, double value);

/* At most `most` ticks, which is from 2 to MOST_TICKS. */
struct ticks choose_ticks(struct scale scale, int most);

/* The least of 1, 2 and 5 times a power of ten that is at least the given positive value. */
double round_step(double least);

#endif
