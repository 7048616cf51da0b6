#include "scale.h"

#include "font.h"

#include <stdio.h>

/* Of a step: a tick this near an end is on the scale, despite rounding. */
static const double slack = 1e-6;

double share_of(struct scale scale, double value)
{
    if (scale.is_logarithmic)
        return value > 0 ? (log(value) - log(scale.low)) / (log(scale.high) - log(scale.low))
                         : -INFINITY;
    return (value - scale.low) / (scale.high - scale.low);
}

double round_step(double least)
{
    double power = pow(10, floor(log10(least))), digit = least / power * (1 - slack);
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* Prints just the digits that tell values a step apart; with an exponent if `size` needs one. */
static void print_tick(char *label, double value, double step, double size)
{
    int last = (int)floor(log10(step) + slack);
    if (value == 0) {
        snprintf(label, TICK_BYTES, "0");
    } else if (size >= 1e-3 && size < 1e7) {
        snprintf(label, TICK_BYTES, "%.*f", last < 0 ? -last : 0, value);
    } else {
        int first = (int)floor(log10(size) + slack);
        snprintf(label, TICK_BYTES, "%.*fe%d", first > last ? first - last : 0,
                 value / pow(10, first), first);
    }
}

static void add_tick(struct ticks *ticks, struct scale scale, double value, double step,
                     double size)
{
    if (ticks->count == MOST_TICKS)
        return;
    print_tick(ticks->labels[ticks->count], value, step, size);
    ticks->widest = pc_max(ticks->widest, text_width(ticks->labels[ticks->count]));
    ticks->shares[ticks->count++] = share_of(scale, value);
}

struct ticks choose_ticks(struct scale scale, int most)
{
    struct ticks ticks = {0};
    double first = ceil(log10(scale.low) - slack), last = floor(log10(scale.high) + slack);
    if (scale.is_logarithmic && last > first) {
        int stride = (int)(last - first) / most + 1;
        for (int exponent = (int)first; exponent <= last; exponent += stride)
            add_tick(&ticks, scale, pow(10, exponent), pow(10, exponent), pow(10, exponent));
        return ticks;
    }
    double step = round_step((scale.high - scale.low) / (most - 1));
    step = scale.is_whole ? pc_max(step, 1) : step;
    first = ceil(scale.low / step - slack);
    last = floor(scale.high / step + slack);
    for (int i = 0; i <= last - first; i++)
        add_tick(&ticks, scale, (first + i) * step, step, step * pc_max(fabs(first), fabs(last)));
    return ticks;
}
