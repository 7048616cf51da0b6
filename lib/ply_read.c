/* The body of a PLY file. Columns grow as rows arrive, never by what the header claims. */
#include "ply.h"

#include "alloc.h"
#include "number.h"
#include "views.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

enum {
    LONGEST_WORD = 512,
    FIRST_ROWS = 1024,
    GROWTH = 2048 /* few moves, and untouched pages cost nothing */
};

struct reader {
    struct pc_input *input;
    struct pc_element *element;
    bool swap, is_unended;
    int row, row_capacity;
    int64_t *item_capacity; /* for each property that is a list, by position */
};

static bool truncated(struct reader *reader)
{
    return pc_input_fault(reader->input,
                          "the input is truncated: it ends after %d of %d rows of "
                          "%.40s; copy or make it again",
                          reader->row, reader->element->count, reader->element->name);
}

static void reserve_rows(struct reader *reader, int rows)
{
    if (rows <= reader->row_capacity)
        return;
    int64_t capacity = (int64_t)GROWTH * rows + FIRST_ROWS;
    capacity = capacity < reader->element->count ? capacity : reader->element->count;
    for (struct pc_property *p = reader->element->properties; p; p = p->next)
        if (p->starts)
            p->starts = pc_resize(p->starts, capacity + 1, sizeof(int));
        else
            p->values = pc_resize(p->values, capacity, pc_type_size(p->type));
    reader->row_capacity = (int)capacity;
}

/* Sets where the current row of a list ends. */
static bool end_list(struct reader *reader, struct pc_property *list, double length)
{
    if (length < 0 || length > INT_MAX - list->starts[reader->row])
        return pc_input_fault(reader->input,
                              "%.40s %d has a list of %.0f items; the file is "
                              "damaged",
                              reader->element->name, reader->row, length);
    list->starts[reader->row + 1] = list->starts[reader->row] + (int)length;
    return true;
}

static void reserve_items(struct reader *reader, struct pc_property *list, int position,
                          int64_t items)
{
    list->values =
        pc_reserve(list->values, &reader->item_capacity[position], items, pc_type_size(list->type));
}

static bool take_binary(struct reader *reader, void *values, enum pc_type type, int first,
                        int count)
{
    size_t size = pc_type_size(type), bytes = size * (size_t)count;
    if (pc_peek(reader->input, bytes) < bytes)
        return truncated(reader);
    pc_copy_strided((char *)values + size * (size_t)first, size, reader->input->at, size, size,
                    (size_t)count, reader->swap);
    reader->input->at += bytes;
    return true;
}

static bool read_binary_list(struct reader *reader, struct pc_property *list, int position)
{
    size_t size = pc_type_size(list->length_type);
    if (pc_peek(reader->input, size) < size)
        return truncated(reader);
    if (!end_list(reader, list, pc_decode(reader->input->at, list->length_type, reader->swap)))
        return false;
    reader->input->at += size;
    int first = list->starts[reader->row], count = list->starts[reader->row + 1] - first;
    size_t bytes = (size_t)count * pc_type_size(list->type);
    if (pc_peek(reader->input, bytes) < bytes)
        return truncated(reader);
    reserve_items(reader, list, position, first + count);
    return take_binary(reader, list->values, list->type, first, count);
}

static bool read_binary_row(struct reader *reader)
{
    int position = 0;
    for (struct pc_property *p = reader->element->properties; p; p = p->next, position++)
        if (!(p->starts ? read_binary_list(reader, p, position)
                        : take_binary(reader, p->values, p->type, reader->row, 1)))
            return false;
    return true;
}

/* Takes the buffered rows at once, as far as they are triangles in the usual layout. */
static void take_triangles(struct reader *reader)
{
    enum { ITEMS = 3 * sizeof(int), STRIDE = 1 + ITEMS };
    struct pc_property *list = reader->element->properties;
    const char *from = reader->input->at;
    if (list->next || reader->swap || list->length_type != PC_UINT8 ||
        pc_type_size(list->type) != sizeof(int))
        return;
    int64_t first = list->starts[reader->row], rows = 0;
    int64_t most = (reader->input->end - from) / STRIDE;
    most =
        most < reader->element->count - reader->row ? most : reader->element->count - reader->row;
    while (rows < most && from[rows * STRIDE] == 3)
        rows++;
    if (rows == 0 || first + 3 * rows > INT_MAX)
        return;
    reserve_rows(reader, reader->row + (int)rows);
    reserve_items(reader, list, 0, first + 3 * (int64_t)(reader->row_capacity - reader->row));
    int *items = (int *)list->values + first, *ends = list->starts + reader->row + 1;
    for (int64_t i = 0; i < rows; i++) {
        memcpy(items + 3 * i, from + i * STRIDE + 1, ITEMS);
        ends[i] = (int)(first + 3 * (i + 1));
    }
    reader->input->at += rows * STRIDE;
    reader->row += (int)rows;
}

/* Without lists, rows have one size, and all that are buffered are decoded column by column. */
static bool read_binary_table(struct reader *reader)
{
    size_t stride = pc_row_bytes(reader->element);
    while (reader->row < reader->element->count) {
        size_t rows = pc_peek(reader->input, stride) / stride;
        size_t missing = (size_t)(reader->element->count - reader->row);
        if (rows == 0)
            return truncated(reader);
        rows = rows < missing ? rows : missing;
        reserve_rows(reader, reader->row + (int)rows);
        const char *from = reader->input->at;
        for (struct pc_property *p = reader->element->properties; p; p = p->next) {
            size_t size = pc_type_size(p->type);
            pc_copy_strided((char *)p->values + size * (size_t)reader->row, size, from, stride,
                            size, rows, reader->swap);
            from += size;
        }
        reader->input->at += rows * stride;
        reader->row += (int)rows;
    }
    return true;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || is_line_end(c);
}

/* Skips spaces, and line ends too if asked. False at the input's end. */
static bool skip_space(struct pc_input *input, bool across_lines)
{
    for (char last = 0; input->at < input->end || pc_peek(input, 1); last = *input->at++) {
        char c = *input->at;
        if (!is_space(c) || (is_line_end(c) && !across_lines))
            return true;
        input->line += c == '\r' || (c == '\n' && last != '\r');
    }
    return false;
}

static int word_length(const struct pc_input *input)
{
    int length = 0;
    while (length < 40 && input->at + length < input->end && !is_space(input->at[length]))
        length++;
    return length;
}

/* Writers that obey a European locale print decimal commas, which have no other meaning here. */
static const char *parse_number(double *value, const char *at, const char *end)
{
    const char *after = pc_parse_double(value, at, end);
    bool has_comma = after && end - after >= 2 && *after == ',' && isdigit((unsigned char)after[1]);
    return has_comma ? pc_parse_decimal(value, at, end, ',') : after;
}

static bool take_text(struct reader *reader, double *value, enum pc_type type, const char *name)
{
    struct pc_input *input = reader->input;
    if (!skip_space(input, false))
        return truncated(reader);
    if (is_line_end(*input->at))
        return pc_input_fault(input,
                              "the row of %.40s ends before its %.40s; make it match the "
                              "header",
                              reader->element->name, name);
    pc_peek(input, LONGEST_WORD);
    const char *after = parse_number(value, input->at, input->end);
    if (after && (after == input->end || is_space(*after)) && pc_type_holds(type, *value)) {
        input->at += after - input->at;
        return true;
    }
    if (input->at + word_length(input) == input->end)
        return truncated(reader);
    return pc_input_fault(input, "expected a number of type %s for %.40s, found \"%.*s\"",
                          pc_type_name(type), name, word_length(input), input->at);
}

static bool read_text_row(struct reader *reader)
{
    struct pc_input *input = reader->input;
    int position = 0;
    double value = 0;
    skip_space(input, true);
    for (struct pc_property *p = reader->element->properties; p; p = p->next, position++) {
        if (p->starts &&
            !(take_text(reader, &value, p->length_type, p->name) && end_list(reader, p, value)))
            return false;
        int first = p->starts ? p->starts[reader->row] : reader->row;
        int end = p->starts ? p->starts[reader->row + 1] : first + 1;
        for (int i = first; i < end; i++) {
            if (!take_text(reader, &value, p->type, p->name))
                return false;
            if (p->starts)
                reserve_items(reader, p, position, i + 1);
            pc_set_value(p, i, value);
        }
    }
    reader->is_unended = !skip_space(input, false);
    if (!reader->is_unended && !is_line_end(*input->at))
        return pc_input_fault(input,
                              "\"%.*s\" follows a whole row of %.40s; make the row match "
                              "the header",
                              word_length(input), input->at, reader->element->name);
    return true;
}

static bool read_element(struct reader *reader, enum pc_encoding encoding)
{
    struct pc_element *element = reader->element;
    if (!element->properties)
        return true;
    if (encoding != PC_ASCII && !pc_has_list(element))
        return read_binary_table(reader);
    int property_count = 0;
    for (const struct pc_property *p = element->properties; p; p = p->next)
        property_count++;
    reader->item_capacity = pc_alloc_zeroed(property_count, sizeof(int64_t));
    while (reader->row < element->count) {
        reserve_rows(reader, reader->row + 1);
        if (!(encoding == PC_ASCII ? read_text_row(reader) : read_binary_row(reader)))
            break;
        reader->row++;
        if (encoding != PC_ASCII)
            take_triangles(reader);
    }
    free(reader->item_capacity);
    return reader->row == element->count;
}

/* Padding may follow the last row, but data there means that a count is wrong. */
static void expect_end(struct pc_input *input)
{
    skip_space(input, true);
    if (!pc_only_padding_left(input))
        pc_input_fault(input, "there is more data than the header declares; correct its counts");
}

/* Surveys print more digits than the float that they declare can hold. */
static void keep_all_digits(const struct pc_stream *stream)
{
    for (int axis = 0; axis < 3; axis++) {
        struct pc_property *column =
            pc_find_property(pc_find_element(stream, "vertex"), pc_axis_name(axis));
        if (column && column->type == PC_FLOAT)
            pc_widen(column, 0);
    }
}

struct pc_stream *pc_parse_edited_ply(struct pc_input *input, bool *is_unended)
{
    struct pc_stream *stream = pc_new_stream();
    stream->source = input->name;
    enum pc_encoding encoding = PC_ASCII;
    *is_unended = false;
    bool ok = pc_parse_ply_header(stream, &encoding, input);
    if (encoding == PC_ASCII && !stream->is_ours)
        keep_all_digits(stream);
    input->line = encoding == PC_ASCII ? input->line + 1 : 0;
    for (struct pc_element *element = stream->elements; ok && element; element = element->next) {
        struct reader reader = {
            .input = input, .element = element, .swap = encoding != PC_HOST_ENCODING};
        ok = read_element(&reader, encoding);
        *is_unended |= reader.is_unended && stream->is_ours;
    }
    if (ok)
        expect_end(input);
    if (!input->fault[0])
        return stream;
    pc_free_stream(stream);
    return NULL;
}

struct pc_stream *pc_parse_ply(struct pc_input *input)
{
    bool is_unended = false;
    struct pc_stream *stream = pc_parse_edited_ply(input, &is_unended);
    if (!stream || !is_unended)
        return stream;
    pc_input_fault(input, "the last row has no line end, so the input may be truncated; if it is "
                          "whole, pass it through pc-read");
    pc_free_stream(stream);
    return NULL;
}
