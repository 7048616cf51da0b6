/* PTX, the gridded text of Leica Cyclone: any number of scans, each with its size, its scanner's
 * pose, a 4 x 4 transform for row vectors, and then "x y z intensity [red green blue]" for every
 * cell of the grid. Normals may follow the colour. */
#include "build.h"
#include "formats.h"
#include "scan.h"

#include <math.h>

enum { POSE_LINES = 4, NORMAL = 7, WIDEST_ROW = 10 };

struct scan {
    int count;
    double transform[4][4];
};

static bool read_header_line(double *numbers, int count, struct pc_input *input)
{
    struct span line;
    if (!next_statement(&line, input))
        return pc_input_fault(input, "the input is truncated: it ends inside a scan's header; "
                                     "copy or make it again");
    return take_numbers(numbers, count, count, line, input);
}

static bool read_header(struct scan *scan, struct span first_line, struct pc_input *input)
{
    double columns = 0, rows = 0, pose[3];
    if (!take_numbers(&columns, 1, 1, first_line, input) || !read_header_line(&rows, 1, input) ||
        !check_count(input, rows, "rows", PC_MOST_POINTS) ||
        !check_count(input, columns * rows, "points", PC_MOST_POINTS))
        return false;
    scan->count = (int)(columns * rows);
    for (int i = 0; i < POSE_LINES; i++)
        if (!read_header_line(pose, 3, input))
            return false;
    for (int i = 0; i < 4; i++) {
        if (!read_header_line(scan->transform[i], 4, input))
            return false;
        if (i < 3 && scan->transform[i][3] != 0)
            return pc_input_fault(input, "expected 0 at the end of this row of the transform; "
                                         "its translation belongs in the last row");
    }
    return true;
}

/* `weight` is 1 for a point and 0 for a direction. */
static void transform(double *vector, double weight, const struct scan *scan)
{
    const double(*matrix)[4] = scan->transform;
    double x = vector[0], y = vector[1], z = vector[2];
    for (int k = 0; k < 3; k++)
        vector[k] = x * matrix[0][k] + y * matrix[1][k] + z * matrix[2][k] + weight * matrix[3][k];
}

/* Raises `*widest` to the count of numbers that this scan's returns have. */
static bool read_points(struct vertices *vertices, int *widest, const struct scan *scan)
{
    struct pc_input *input = vertices->input;
    int usual = 0;
    for (int i = 0; i < scan->count; i++) {
        struct span line;
        if (!next_statement(&line, input))
            return truncated(input, i, scan->count, "points of a scan");
        double row[WIDEST_ROW] = {0};
        int width = take_numbers(row, 3, WIDEST_ROW, line, input);
        if (!width)
            return false;
        if (row[0] == 0 && row[1] == 0 && row[2] == 0) {
            row[0] = NAN; /* no return, and the row may be a short one */
        } else {
            usual = usual ? usual : width;
            if (width != usual)
                return take_numbers(row, usual, usual, line, input);
            transform(row, 1, scan);
            transform(row + NORMAL, 0, scan);
        }
        if (!add_vertex(vertices, row))
            return false;
    }
    *widest = usual > *widest ? usual : *widest;
    return true;
}

bool read_ptx(struct pc_stream *stream, struct pc_input *input)
{
    struct vertices vertices = start_vertices(stream, input);
    add_columns(&vertices, "x y z intensity", PC_DOUBLE);
    add_columns(&vertices, "red green blue nx ny nz", PC_FLOAT);
    int widest = 0;
    for (struct span line; next_statement(&line, input);) {
        struct scan scan = {0};
        if (!read_header(&scan, line, input) || !read_points(&vertices, &widest, &scan))
            return false;
    }
    keep_columns(stream, widest);
    return true;
}
