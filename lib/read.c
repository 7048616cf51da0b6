/* What every stage reads: PLY, or plain lines of coordinates. */
#include "alloc.h"
#include "number.h"
#include "ply.h"
#include "sniff.h"
#include "views.h"

#include <string.h>

static struct pc_stream *parse_plain(struct pc_input *input)
{
    double *table = NULL, row[PC_MOST_DIMENSIONS];
    int64_t capacity = 0, used = 0;
    int width = 0, count = 0;
    size_t length = 0;
    for (const char *line; (line = pc_next_line(input, &length));) {
        int found = pc_parse_numbers(row, PC_MOST_DIMENSIONS, line, line + length);
        if (found == 0)
            continue;
        width = width ? width : found;
        if (found < 2 || found != width) {
            pc_input_fault(input, "expected %d numbers, found \"%.60s\"; %s", count ? width : 3,
                           line,
                           count ? "correct the line" : "for CSV and other text, use pc-read");
        } else if (count == PC_MOST_POINTS) {
            pc_input_fault(input, "past the limit of %d points; split the file", PC_MOST_POINTS);
        } else {
            table = pc_reserve(table, &capacity, used + width, sizeof *table);
            memcpy(table + used, row, (size_t)width * sizeof *row);
            used += width;
            count++;
        }
    }
    struct pc_stream *stream = pc_new_stream();
    stream->source = input->name;
    pc_add_element(stream, "vertex", count);
    for (int axis = 0; axis < width; axis++) {
        double *column = pc_add_doubles(stream, "vertex", pc_axis_name(axis));
        for (int i = 0; i < count; i++)
            column[i] = table[(int64_t)i * width + axis];
    }
    free(table);
    return stream;
}

struct pc_stream *pc_read(const char *path)
{
    struct pc_input input = pc_open_input(path);
    pc_progress("reading");
    struct pc_sniffed sniffed = pc_sniff(&input);
    struct pc_stream *stream = NULL;
    if (sniffed.format == PC_FORMAT_PLY)
        stream = pc_parse_ply(&input);
    else if (sniffed.format == PC_FORMAT_TEXT)
        stream = parse_plain(&input);
    else
        pc_input_fault(&input, "this is %s; %s", sniffed.name, sniffed.cure);
    pc_close_input(&input);
    pc_standardize(stream);
    return stream;
}
