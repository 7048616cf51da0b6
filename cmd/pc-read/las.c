/* LAS 1.0 to 1.4, point formats 0 to 10 (ASPRS, "LAS Specification 1.4"). */
#include "build.h"
#include "formats.h"
#include "scan.h"

#include <math.h>
#include <string.h>

/* Positions in the header. */
enum {
    VERSION_MAJOR = 24,
    VERSION_MINOR = 25,
    POINTS_START = 96,
    POINT_FORMAT = 104,
    RECORD_BYTES = 105,
    LEGACY_COUNT = 107,
    SCALES = 131,
    OFFSETS = 155,
    SHORTEST_HEADER = 227,
    WIDE_COUNT = 247, /* since 1.4 */
    HEADER_1_4 = 375
};

/* Positions in a point record. Before format 6, the class shares its byte with three flags. */
enum { INTENSITY = 12, OLD_CLASS = 15, OLD_CLASS_MASK = 0x1f, CLASS = 16, FIRST_NEW_FORMAT = 6 };

static const struct {
    size_t bytes, colour; /* where the colour is, or 0 */
} point_formats[] = {{20, 0}, {28, 0},  {26, 20}, {34, 28}, {57, 0}, {63, 28},
                     {30, 0}, {36, 30}, {38, 30}, {59, 0},  {67, 30}};

struct header {
    size_t points_start, record_bytes, format;
    int count;
    bool ends_with_points; /* since 1.3, other records may follow them */
    double scale[3], offset[3];
};

static bool check_header(const struct header *header, struct pc_input *input)
{
    if (header->format >= sizeof point_formats / sizeof *point_formats)
        return pc_input_fault(input, "expected a LAS point format from 0 to 10, found %zu",
                              header->format);
    if (header->record_bytes < point_formats[header->format].bytes ||
        header->points_start < SHORTEST_HEADER)
        return pc_input_fault(input, "the sizes in the LAS header are too small for its point "
                                     "format; the file is damaged");
    for (int axis = 0; axis < 3; axis++)
        if (!isnormal(header->scale[axis]) || !isfinite(header->offset[axis]))
            return pc_input_fault(input,
                                  "the LAS header has scale %g and offset %g; the file is damaged",
                                  header->scale[axis], header->offset[axis]);
    return true;
}

static bool read_header(struct header *header, struct pc_input *input)
{
    size_t held = pc_peek(input, HEADER_1_4);
    const char *bytes = input->at;
    if (held < 4 || memcmp(bytes, "LASF", 4) != 0)
        return pc_input_fault(input, "expected \"LASF\" as the first bytes");
    if (held < SHORTEST_HEADER)
        return truncated(input, (int)held, SHORTEST_HEADER, "header bytes");
    int major = (uint8_t)bytes[VERSION_MAJOR], minor = (uint8_t)bytes[VERSION_MINOR];
    if (major != 1 || minor > 4)
        return pc_input_fault(input, "this is LAS %d.%d; save it as LAS 1.0 to 1.4", major, minor);
    if (minor == 4 && held < HEADER_1_4)
        return truncated(input, (int)held, HEADER_1_4, "header bytes");

    uint64_t count = minor == 4 ? little_endian_bits(bytes + WIDE_COUNT, 8) : 0;
    count = count ? count : little_endian_bits(bytes + LEGACY_COUNT, 4);
    if (!check_count(input, (double)count, "points", PC_MOST_POINTS))
        return false;
    *header = (struct header){.points_start = little_endian_bits(bytes + POINTS_START, 4),
                              .record_bytes = little_endian_bits(bytes + RECORD_BYTES, 2),
                              .format = (uint8_t)bytes[POINT_FORMAT],
                              .count = (int)count,
                              .ends_with_points = minor < 3};
    for (int axis = 0; axis < 3; axis++) {
        header->scale[axis] = little_endian(bytes + SCALES + 8 * axis, PC_DOUBLE);
        header->offset[axis] = little_endian(bytes + OFFSETS + 8 * axis, PC_DOUBLE);
    }
    return check_header(header, input);
}

static void skip_bytes(struct pc_input *input, size_t count)
{
    for (size_t held; count && (held = pc_peek(input, 1));) {
        held = held < count ? held : count;
        input->at += held;
        count -= held;
    }
}

static void decode_point(double *row, const char *record, const struct header *header)
{
    for (int axis = 0; axis < 3; axis++)
        *row++ =
            little_endian(record + 4 * axis, PC_INT32) * header->scale[axis] + header->offset[axis];
    *row++ = little_endian(record + INTENSITY, PC_UINT16);
    *row++ = header->format < FIRST_NEW_FORMAT ? record[OLD_CLASS] & OLD_CLASS_MASK
                                               : (uint8_t)record[CLASS];
    size_t colour = point_formats[header->format].colour;
    for (int channel = 0; colour && channel < 3; channel++)
        *row++ = little_endian(record + colour + 2 * channel, PC_UINT16);
}

bool read_las(struct pc_stream *stream, struct pc_input *input)
{
    struct header header = {0};
    if (!read_header(&header, input))
        return false;
    struct vertices vertices = start_vertices(stream, input);
    add_columns(&vertices, "x y z", PC_DOUBLE);
    add_columns(&vertices, "intensity", PC_UINT16);
    add_columns(&vertices, "classification", PC_UINT8);
    if (point_formats[header.format].colour)
        add_columns(&vertices, "red green blue", PC_UINT16);

    skip_bytes(input, header.points_start);
    for (int i = 0; i < header.count; i++) {
        const char *record = take_bytes(input, header.record_bytes);
        if (!record)
            return truncated(input, i, header.count, "points");
        double row[8];
        decode_point(row, record, &header);
        if (!add_vertex(&vertices, row))
            return false;
    }
    return !header.ends_with_points || !take_bytes(input, header.record_bytes) || overlong(input);
}
