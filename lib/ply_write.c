#include "ply.h"

#include "alloc.h"
#include "number.h"
#include "output.h"

#include <unistd.h>

/* Rows are encoded in blocks of about this size, which stay in the cache. */
enum { BLOCK_BYTES = 1 << 18 };

static const bool swap = PC_HOST_ENCODING != PC_LITTLE_ENDIAN;

struct block {
    FILE *out;
    char *bytes;
    int64_t used, capacity;
};

/* Returns room for `size` more bytes, writing out what is there if need be. */
static char *make_room(struct block *block, size_t size)
{
    if (block->used + (int64_t)size > block->capacity) {
        pc_put(block->out, block->bytes, (size_t)block->used);
        block->used = 0;
        block->bytes = pc_reserve(block->bytes, &block->capacity, (int64_t)size, 1);
    }
    return block->bytes + block->used;
}

static void print_header(FILE *out, const struct pc_stream *stream, bool text)
{
    fprintf(out, "ply\nformat %s 1.0\n" PC_STREAM_COMMENT "%d\n",
            text ? "ascii" : "binary_little_endian",
            pc_count(stream, "trim") && pc_count(stream, "patch") ? PC_TRIMMED_STREAM_VERSION
                                                                  : PC_STREAM_VERSION);
    for (int i = 0; i < stream->comment_count; i++)
        fprintf(out, "%s\n", stream->comments[i]);
    for (const struct pc_element *element = stream->elements; element; element = element->next) {
        if (element->properties)
            fprintf(out, "element %s %d\n", element->name, element->count);
        for (const struct pc_property *p = element->properties; p; p = p->next)
            if (p->starts)
                fprintf(out, "property list %s %s %s\n", pc_type_name(p->length_type),
                        pc_type_name(p->type), p->name);
            else
                fprintf(out, "property %s %s\n", pc_type_name(p->type), p->name);
    }
    fputs("end_header\n", out);
}

static void put_word(struct block *block, enum pc_type type, double value)
{
    char *start = make_room(block, PC_NUMBER_BYTES + 1);
    char *end = type == PC_DOUBLE  ? pc_print_double(start, value)
                : type == PC_FLOAT ? pc_print_float(start, (float)value)
                                   : pc_print_integer(start, (int64_t)value);
    *end++ = ' ';
    block->used += end - start;
}

static void put_text_row(struct block *block, const struct pc_element *element, int row)
{
    for (const struct pc_property *p = element->properties; p; p = p->next) {
        int first = p->starts ? p->starts[row] : row;
        int end = p->starts ? p->starts[row + 1] : row + 1;
        if (p->starts)
            put_word(block, p->length_type, end - first);
        for (int i = first; i < end; i++)
            put_word(block, p->type, pc_value(p, i));
    }
    block->bytes[block->used - 1] = '\n';
}

static int list_length(const struct pc_property *p, int row)
{
    return p->starts ? p->starts[row + 1] - p->starts[row] : 1;
}

/* How many rows from `row` on, up to a block of them, have lists as long as its own. */
static size_t count_alike(const struct pc_element *element, int row, size_t stride)
{
    size_t rows = BLOCK_BYTES / stride + 1, left = (size_t)(element->count - row);
    rows = rows < left ? rows : left;
    for (const struct pc_property *p = element->properties; p; p = p->next)
        for (size_t i = 1; p->starts && i < rows; i++)
            if (list_length(p, row + (int)i) != list_length(p, row))
                rows = i;
    return rows;
}

/* Encodes a run of rows with one layout, column by column, and returns how many. */
static int put_binary_rows(struct block *block, const struct pc_element *element, int row)
{
    size_t stride = pc_row_bytes(element);
    for (const struct pc_property *p = element->properties; p; p = p->next)
        stride += p->starts ? (size_t)list_length(p, row) * pc_type_size(p->type) : 0;
    size_t rows = count_alike(element, row, stride);
    char *to = make_room(block, rows * stride);
    for (const struct pc_property *p = element->properties; p; p = p->next) {
        size_t size = pc_type_size(p->type), length = (size_t)list_length(p, row);
        for (size_t byte = 0; p->starts && byte < pc_type_size(p->length_type); byte++)
            pc_copy_strided(to++, stride, &(uint8_t){(uint8_t)(length >> 8 * byte)}, 0, 1, rows,
                            false);
        const char *from = (char *)p->values + size * (size_t)(p->starts ? p->starts[row] : row);
        if (!swap && length == 3 && size == sizeof(int)) { /* a triangle moves as one item */
            size *= length;
            length = 1;
        }
        for (size_t item = 0; item < length; item++, to += size)
            pc_copy_strided(to, stride, from + item * size, length * size, size, rows, swap);
    }
    block->used += (int64_t)(rows * stride);
    return (int)rows;
}

static void print_rows(FILE *out, const struct pc_element *element, bool text)
{
    struct block block = {out, pc_alloc(BLOCK_BYTES, 1), 0, BLOCK_BYTES};
    for (int row = 0; element->properties && row < element->count;)
        if (text)
            put_text_row(&block, element, row++);
        else
            row += put_binary_rows(&block, element, row);
    pc_put(out, block.bytes, (size_t)block.used);
    free(block.bytes);
}

void pc_print_ply(FILE *out, const struct pc_stream *stream, bool text)
{
    print_header(out, stream, text);
    for (const struct pc_element *element = stream->elements; element; element = element->next)
        print_rows(out, element, text);
}

int pc_write(struct pc_stream *stream, const struct pc_options *options)
{
    pc_progress("writing");
    pc_add_comment(stream, "comment", options->history);
    while (stream->view_count) /* the next stage needs the room, of these and of the rows */
        free(stream->views[--stream->view_count]);
    FILE *out = pc_open_output(options->output);
    bool text = options->text || isatty(fileno(out));
    print_header(out, stream, text);
    for (; stream->elements; pc_drop_element(stream, stream->elements->name))
        print_rows(out, stream->elements, text);
    pc_close_output(out);
    pc_free_stream(stream);
    pc_note("done");
    return PC_DONE;
}
