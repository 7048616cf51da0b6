/* Named measurements, gathered first and printed together, so that a failure prints none. */
#ifndef FIGURES_H
#define FIGURES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { NAME_BYTES = 40, MOST_VALUES = 10 };

struct figure {
    char name[NAME_BYTES];
    double values[MOST_VALUES];
    int count;
};

/* Start it as {0}, and free `items`. */
struct figures {
    struct figure *items;
    int64_t count, capacity;
};

/* Names are the program's own lower-case words, which need no quoting. */
void add_figure(struct figures *figures, const char *name, double value);
void add_figure_list(struct figures *figures, const char *name, const double *values, int count);

void print_lines(FILE *out, const struct figures *figures);

/* One object. A value that is not finite becomes null. */
void print_json(FILE *out, const struct figures *figures);

#endif
