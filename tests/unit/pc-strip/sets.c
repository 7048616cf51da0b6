#include "sets.h"

#include "alloc.h"

#include <gsl/gsl_randist.h>

static struct vec2 polar(double radius, double turns)
{
    return (struct vec2){radius * cos(2 * PC_PI * turns), radius * sin(2 * PC_PI * turns)};
}

static struct vec2 make_point(enum set_kind kind, int i, int count, gsl_rng *random)
{
    int width = (int)ceil(sqrt(count)), column = i % width, row = i / width;
    double u = gsl_rng_uniform_pos(random), v = gsl_rng_uniform(random);
    switch (kind) {
    case UNIFORM:
        return (struct vec2){u, v};
    case NORMAL:
        return polar(sqrt(-2 * log(u)), v);
    case GRID:
        return (struct vec2){column, row};
    case TURNED_GRID:
        return (struct vec2){0.8 * column - 0.6 * row, 0.6 * column + 0.8 * row};
    case CIRCLE:
        return polar(1, (double)i / count);
    case CIRCLES:
        return polar(row + 1, (double)column / width);
    case TRIANGLES:
        return polar(i + 1, i % 3 / 3.0);
    default:
        return (struct vec2){floor(u * (width + 1)), floor(v * width)};
    }
}

struct vec2 *make_set(enum set_kind kind, int count, int seed)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(random, (unsigned long)seed);
    struct vec2 *points = pc_alloc(count, sizeof *points);
    for (int i = 0; i < count; i++)
        points[i] = make_point(kind, i, count, random);
    gsl_ran_shuffle(random, points, (size_t)count, sizeof *points);
    gsl_rng_free(random);
    return points;
}
