/* pc-order: sorts the points of curves by their parameter, and joins them. */
#include "arrange.h"

int main(int argc, char **argv)
{
    const struct pc_tool tool = {.name = "pc-order",
                                 .summary = "Sort the points of curves by s, and join them."};
    struct pc_options options = pc_parse_options(argc, argv, &tool);

    struct pc_stream *stream = pc_read(options.input);
    struct pc_coordinates points = pc_require_coordinates(stream);
    pc_progress("sorting");
    struct sequence sequence = sort_points(points, require_labels(stream));
    pc_progress("checking the order");
    add_verdict(stream, points, &sequence);
    arrange_rows(stream, &sequence);
    free(sequence.starts);
    free(sequence.rows);
    return pc_write(stream, &options);
}
