/* Text in UTF-16 or UTF-32, as Excel, Notepad and PowerShell save it. */
#ifndef PC_UNICODE_H
#define PC_UNICODE_H

#include <stdbool.h>
#include <stddef.h>

enum { PC_ENCODING_WINDOW = 512 }; /* the bytes that tell the encoding */

struct pc_wide_encoding {
    size_t unit_bytes; /* 2 or 4; 0 if the bytes are not such text */
    bool is_big_endian;
};

/* Goes by a byte-order mark, or else by the zero bytes of ASCII characters. */
struct pc_wide_encoding pc_find_wide_encoding(const char *bytes, size_t size);

/* Converts the whole units among `size` bytes, and returns the end of the text, which is at most
 * twice as long. Characters outside the basic plane, which no format gives a meaning, become ?. */
char *pc_to_utf8(char *text, const char *bytes, size_t size, struct pc_wide_encoding encoding);

#endif
