/* The PLY format (Turk 1994), between bytes and a stream. */
#ifndef PC_PLY_H
#define PC_PLY_H

#include "input.h"
#include "stream.h"

#include <stdio.h>

enum pc_encoding { PC_ASCII, PC_LITTLE_ENDIAN, PC_BIG_ENDIAN };

#define PC_HOST_ENCODING \
    (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? PC_LITTLE_ENDIAN : PC_BIG_ENDIAN)

enum { PC_LARGEST_HEADER = 1 << 20, PC_MOST_HEADER_LINES = 10000 };

/* Reads a whole PLY file. On bad input, records a fault and returns NULL. */
struct pc_stream *pc_parse_ply(struct pc_input *input);

/* Our own text always ends its last line, so that a number cut short there is noticed. An editor
 * may have dropped that line end: this reads such a stream too, and says so. */
struct pc_stream *pc_parse_edited_ply(struct pc_input *input, bool *is_unended);

/* Their first half: declares the elements, with their claimed counts, and their properties, with no
 * room for values yet. */
bool pc_parse_ply_header(struct pc_stream *stream, enum pc_encoding *encoding,
                         struct pc_input *input);

/* Writes the stream as it is, in ASCII or binary little-endian. */
void pc_print_ply(FILE *out, const struct pc_stream *stream, bool text);

/* Copies `count` items of `size` bytes between two arrays with the given strides in bytes,
 * reversing each item's bytes if `swap` is set. */
void pc_copy_strided(void *to, size_t to_stride, const void *from, size_t from_stride, size_t size,
                     size_t count, bool swap);

/* The bytes of a binary row, without the items of its lists. */
size_t pc_row_bytes(const struct pc_element *element);
bool pc_has_list(const struct pc_element *element);

#endif
