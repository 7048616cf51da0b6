/* OFF, the polygon format of Geomview, in ASCII: "[ST][C][N]OFF", three counts, vertices, faces. */
#include "build.h"
#include "formats.h"
#include "scan.h"

#include "number.h"

enum { WIDEST_ROW = 12 /* position, normal, colour with alpha, texture coordinates */ };

struct header {
    bool has_texture, has_normal;
    int vertex_count, face_count;
};

/* The counts may share the keyword's line, even with no space between. */
static bool read_header(struct header *header, struct pc_input *input)
{
    struct span line;
    if (!next_statement(&line, input))
        return pc_input_fault(input, "expected \"OFF\" as the first line");
    header->has_texture = take_prefix(&line, "ST");
    take_prefix(&line, "C");
    header->has_normal = take_prefix(&line, "N");
    take_prefix(&line, "C");
    take_prefix(&line, "OFF");
    struct span rest = line, word = take_word(&rest);
    if (is_word(word, "BINARY"))
        return pc_input_fault(input, "this is binary OFF; save it as ASCII OFF or as PLY");
    if (word.at == word.end && !next_statement(&line, input))
        return truncated(input, 0, 3, "counts");
    double counts[3];
    if (!take_numbers(counts, 2, 3, line, input) ||
        !check_count(input, counts[0], "points", PC_MOST_POINTS) ||
        !check_count(input, counts[1], "faces", MOST_FACES))
        return false;
    header->vertex_count = (int)counts[0];
    header->face_count = (int)counts[1];
    return true;
}

/* The first vertex tells whether colours have an alpha, and some writers give colours without
 * announcing them. Returns how many numbers each vertex must have. */
static int add_vertex_columns(struct vertices *vertices, const struct header *header, int found)
{
    int others = 3 + 3 * header->has_normal + 2 * header->has_texture;
    int channels = found - others == 3 || found - others == 4 ? found - others : 0;
    add_columns(vertices, header->has_normal ? "x y z nx ny nz" : "x y z", PC_DOUBLE);
    if (channels)
        add_columns(vertices, channels == 3 ? "red green blue" : "red green blue alpha", PC_FLOAT);
    if (header->has_texture)
        add_columns(vertices, "s t", PC_DOUBLE);
    return others + channels;
}

static bool read_vertices(struct vertices *vertices, const struct header *header)
{
    for (int i = 0, width = 0; i < header->vertex_count; i++) {
        struct span line;
        double row[WIDEST_ROW];
        if (!next_statement(&line, vertices->input))
            return truncated(vertices->input, i, header->vertex_count, "points");
        if (i == 0)
            width = add_vertex_columns(vertices, header,
                                       pc_parse_numbers(row, WIDEST_ROW, line.at, line.end));
        if (!take_numbers(row, width, width, line, vertices->input) || !add_vertex(vertices, row))
            return false;
    }
    return true;
}

/* What follows the corners is the face's colour. */
static bool read_face(struct faces *faces, struct span line, int points, struct pc_input *input)
{
    struct span rest = line;
    int corners = 0, corner = 0;
    bool sound = parse_integer(&corners, take_word(&rest)) && corners >= 0;
    for (int i = 0; sound && i < corners; i++) {
        sound = parse_integer(&corner, take_word(&rest)) && corner >= 0 && corner < points;
        pc_push(&faces->corners, corner);
    }
    end_face(faces);
    return sound || pc_input_fault(input,
                                   "expected a count and as many indices below %d, found "
                                   "\"%.*s\"; correct the line",
                                   points, SHOWN(line));
}

bool read_off(struct pc_stream *stream, struct pc_input *input)
{
    struct header header = {0};
    struct vertices vertices = start_vertices(stream, input);
    struct faces faces = {0};
    struct span line;
    bool ok = read_header(&header, input) && read_vertices(&vertices, &header);
    for (int i = 0; ok && i < header.face_count; i++)
        ok = next_statement(&line, input) ? read_face(&faces, line, header.vertex_count, input)
                                          : truncated(input, i, header.face_count, "faces");
    finish_faces(stream, &faces);
    return ok && (!next_statement(&line, input) || overlong(input));
}
