/* A line for each point: XYZ with spaces, and CSV (RFC 4180) with a header. */
#include "attributes.h"
#include "formats.h"
#include "polylines.h"
#include "print.h"

#include <string.h>

struct columns {
    const struct pc_property **at;
    int64_t count, capacity;
};

static void add_column(struct columns *columns, const struct pc_property *column)
{
    columns->at = pc_reserve(columns->at, &columns->capacity, columns->count + 1, sizeof(void *));
    columns->at[columns->count++] = column;
}

static struct columns named_columns(struct pc_stream *stream, const char *list)
{
    struct columns columns = {0};
    char *names = pc_keep(stream, pc_copy_text(list));
    for (const char *name; (name = strsep(&names, ","));)
        add_column(&columns, pc_require_column(stream, name));
    return columns;
}

/* A table has no edges, so each point of a curve says whether that curve is closed. */
static void mark_closed_curves(struct pc_stream *stream)
{
    struct polylines curves = chain_segments(pc_segments(stream));
    uint8_t *closed = curves.count ? pc_add_bytes(stream, "vertex", "closed") : NULL;
    for (int c = 0; c < curves.count; c++)
        for (int i = curves.starts[c]; i < curves.starts[c + 1]; i++)
            closed[curves.points[i]] = is_closed(curves, c);
    free_polylines(&curves);
}

static void print_rows(FILE *out, struct columns columns, int count, const char *separator)
{
    for (int row = 0; row < count; row++) {
        for (int k = 0; k < columns.count; k++)
            print_value(out, k ? separator : "", columns.at[k], row);
        putc_unlocked('\n', out);
    }
}

/* An apostrophe keeps a spreadsheet from running a name as a formula. */
static void print_name(FILE *out, const char *name)
{
    const char *quote = strpbrk(name, ",;\"") ? "\"" : "";
    fprintf(out, "%s%s", quote, strchr("=+-@", name[0]) ? "'" : "");
    for (; *name; name++)
        fprintf(out, *name == '"' ? "\"%c" : "%c", *name);
    fputs(quote, out);
}

void write_xyz(FILE *out, struct pc_stream *stream, const struct request *request)
{
    struct pc_coordinates points = pc_require_coordinates(stream);
    struct columns columns = {0};
    mark_closed_curves(stream);
    if (request->columns)
        columns = named_columns(stream, request->columns);
    else
        for (int axis = 0; axis < points.dimension; axis++)
            add_column(&columns, pc_require_column(stream, pc_axis_name(axis)));
    print_rows(out, columns, points.count, " ");
    free(columns.at);
}

void write_csv(FILE *out, struct pc_stream *stream, const struct request *request)
{
    int count = pc_require_points(stream).count;
    struct columns columns = {0};
    mark_closed_curves(stream);
    if (request->columns)
        columns = named_columns(stream, request->columns);
    else
        for (struct pc_property *p = pc_find_element(stream, "vertex")->properties; p; p = p->next)
            if (is_for_export(p))
                add_column(&columns, p);
    for (int k = 0; k < columns.count; k++) {
        print_name(out, columns.at[k]->name);
        putc(k + 1 < columns.count ? ',' : '\n', out);
    }
    print_rows(out, columns, count, ",");
    free(columns.at);
}
