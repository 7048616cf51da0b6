/* Geomview's OFF, as COFF if the points have colours. */
#include "formats.h"
#include "print.h"

#include "colour.h"

void write_off(FILE *out, struct pc_stream *stream, const struct request *request)
{
    struct pc_points points = pc_require_points(stream);
    struct pc_triangles triangles = pc_triangles(stream);
    const struct pc_colour *colours = pc_colours(stream);
    fprintf(out, "%sOFF\n%d %d 0", colours ? "C" : "", points.count, triangles.count);
    for (int i = 0; i < points.count; i++) {
        print_point(out, "\n", points.at[i]);
        if (colours)
            fprintf(out, " %d %d %d 255", colours[i].red, colours[i].green, colours[i].blue);
    }
    for (int h = 0; h < 3 * triangles.count; h++)
        print_integer(out, h % 3 ? " " : "\n3 ", triangles.corners[h]);
    putc('\n', out);
    print_origin(out, request->origin); /* last, for readers that know no comments */
}
