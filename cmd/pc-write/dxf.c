/* AutoCAD's DXF, release 12, which cutters read more widely than any later one. */
#include "drawing.h"
#include "print.h"

enum { CLOSED_POLYLINE = 1, SPATIAL_POLYLINE = 8, SPATIAL_VERTEX = 32 };

static const struct {
    const char *name;
    int colour; /* 7 is black on white, 1 red */
} layers[] = {[CURVE] = {"CURVES", 7}, [OUTLINE] = {"OUTLINE", 7}, [HOLE] = {"HOLES", 1}};
enum { LAYER_COUNT = sizeof layers / sizeof *layers };

static void print_position(FILE *out, struct vec3 point)
{
    print_real(out, "10\n", point.x);
    print_real(out, "\n20\n", point.y);
    print_real(out, "\n30\n", point.z);
    putc('\n', out);
}

static void print_header(FILE *out, struct pc_box box, const struct unit *unit)
{
    fprintf(out, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%d\n",
            unit->dxf_code);
    fputs("9\n$EXTMIN\n", out);
    print_position(out, box.low);
    fputs("9\n$EXTMAX\n", out);
    print_position(out, box.high);
    fputs("0\nENDSEC\n", out);
}

static void print_tables(FILE *out)
{
    fputs("0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
          "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n",
          out);
    fprintf(out, "0\nTABLE\n2\nLAYER\n70\n%d\n", LAYER_COUNT);
    for (int i = 0; i < LAYER_COUNT; i++)
        fprintf(out, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", layers[i].name,
                layers[i].colour);
    fputs("0\nENDTAB\n0\nENDSEC\n", out);
}

static void print_polyline(FILE *out, const struct drawing *drawing, int line, bool spatial)
{
    struct polylines lines = drawing->lines;
    const char *layer = layers[role_of(drawing, line)].name;
    bool closed = is_closed(lines, line);
    fprintf(out, "0\nPOLYLINE\n8\n%s\n66\n1\n70\n%d\n", layer,
            closed * CLOSED_POLYLINE | spatial * SPATIAL_POLYLINE);
    print_position(out, (struct vec3){0});
    for (int i = lines.starts[line]; i < lines.starts[line + 1] - closed; i++) {
        struct vec3 point = drawing->points.at[lines.points[i]];
        fprintf(out, "0\nVERTEX\n8\n%s\n70\n%d\n", layer, spatial * SPATIAL_VERTEX);
        print_position(out, (struct vec3){point.x, point.y, spatial ? point.z : 0});
    }
    fprintf(out, "0\nSEQEND\n8\n%s\n", layer);
}

void write_dxf(FILE *out, struct pc_stream *stream, const struct request *request)
{
    struct drawing drawing = make_drawing(stream, request);
    struct pc_box box = drawing_box(&drawing);
    bool spatial = !drawing.is_pattern && (box.low.z != 0 || box.high.z != 0);
    if (!spatial)
        box.low.z = box.high.z = 0;
    print_header(out, box, request->unit);
    print_tables(out);
    fputs("0\nSECTION\n2\nENTITIES\n", out);
    for (int line = 0; line < drawing.lines.count; line++)
        print_polyline(out, &drawing, line, spatial);
    fputs("0\nENDSEC\n0\nEOF\n", out);
    free_polylines(&drawing.lines);
}
