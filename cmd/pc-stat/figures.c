#include "figures.h"

#include "alloc.h"

#include <math.h>
#include <string.h>

/* Enough for any count, and for millimetres in UTM coordinates. */
enum { DIGITS = 10 };

void add_figure_list(struct figures *figures, const char *name, const double *values, int count)
{
    figures->items =
        pc_reserve(figures->items, &figures->capacity, figures->count + 1, sizeof *figures->items);
    struct figure *figure = &figures->items[figures->count++];
    snprintf(figure->name, sizeof figure->name, "%s", name);
    memcpy(figure->values, values, (size_t)count * sizeof *values);
    figure->count = count;
}

void add_figure(struct figures *figures, const char *name, double value)
{
    add_figure_list(figures, name, &value, 1);
}

static void print_values(FILE *out, const struct figure *figure, const char *between,
                         const char *undefined)
{
    for (int i = 0; i < figure->count; i++) {
        fputs(i ? between : "", out);
        if (isfinite(figure->values[i]))
            fprintf(out, "%.*g", DIGITS, figure->values[i]);
        else
            fputs(undefined, out);
    }
}

void print_lines(FILE *out, const struct figures *figures)
{
    for (int64_t i = 0; i < figures->count; i++) {
        fprintf(out, "%s ", figures->items[i].name);
        print_values(out, &figures->items[i], " ", "nan");
        fputs("\n", out);
    }
}

void print_json(FILE *out, const struct figures *figures)
{
    fputs("{", out);
    for (int64_t i = 0; i < figures->count; i++) {
        const struct figure *figure = &figures->items[i];
        fprintf(out, "%s\n  \"%s\": %s", i ? "," : "", figure->name, figure->count > 1 ? "[" : "");
        print_values(out, figure, ", ", "null");
        fputs(figure->count > 1 ? "]" : "", out);
    }
    fputs("\n}\n", out);
}
