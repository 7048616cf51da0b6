#include "histogram.h"

enum { FEWEST_BINS = 10, MOST_USUAL_BINS = 80 };

/* Widens the scale to whole bins of a round width, and returns how many there are. Whole numbers
 * fall inside bins, never on their sides. */
static int round_bins(struct scale *scale, int wanted)
{
    double width = round_step((scale->high - scale->low) / wanted);
    if (scale->is_whole && width <= 1) {
        scale->low = ceil(scale->low) - 0.5;
        scale->high = floor(scale->high) + 0.5;
        return (int)(scale->high - scale->low);
    }
    double first = floor(scale->low / width);
    double end = scale->is_whole ? floor(scale->high / width) + 1 : ceil(scale->high / width);
    scale->low = pc_min(first * width, scale->low);
    scale->high = pc_max(end * width, scale->high);
    return (int)(end - first);
}

struct histogram count_values(struct quantity quantity, const struct settings *settings)
{
    struct histogram histogram = {.bins = settings->bins, .carrier = quantity.carrier};
    histogram.scale =
        find_extent(quantity.values, quantity.count, settings->histogram, settings).scale;
    histogram.scale.is_whole = quantity.is_whole;
    if (histogram.bins == 0) {
        histogram.bins =
            (int)pc_min(pc_max(3 * cbrt(quantity.count), FEWEST_BINS), MOST_USUAL_BINS);
        if (!settings->range_given && !settings->logarithmic)
            histogram.bins = round_bins(&histogram.scale, histogram.bins);
    }
    int finite = 0;
    for (int i = 0; i < quantity.count; i++) {
        double value = quantity.values[i], share = share_of(histogram.scale, value);
        if (isfinite(value))
            histogram.mean += (value - histogram.mean) / ++finite;
        /* A value on a bin's lower side must not round into the bin before. */
        if (share >= 0 && share <= 1)
            histogram.counts[(int)pc_min(share * histogram.bins + 1e-9, histogram.bins - 1)]++;
        else
            histogram.left_out++;
    }
    for (int bin = 0; bin < histogram.bins; bin++)
        if (histogram.counts[bin] > histogram.highest)
            histogram.highest = histogram.counts[bin];
    return histogram;
}
