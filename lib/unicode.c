#include "unicode.h"

#include <stdint.h>

enum { BYTE_ORDER_MARK = 0xfeff, FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff };

static uint32_t unit_at(const char *bytes, struct pc_wide_encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_bytes; i++)
        unit = unit << 8 | (uint8_t)bytes[encoding.is_big_endian ? i : encoding.unit_bytes - 1 - i];
    return unit;
}

/* Text has no NUL, which tells it from a binary file with a wide title. */
static bool fits(const char *bytes, size_t size, struct pc_wide_encoding encoding)
{
    size_t units = size / encoding.unit_bytes, ascii = 0;
    if (units && unit_at(bytes, encoding) == BYTE_ORDER_MARK)
        return true;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(bytes + i * encoding.unit_bytes, encoding);
        if (unit < '\t')
            return false;
        ascii += unit < 0x80;
    }
    return 4 * ascii > 3 * units;
}

struct pc_wide_encoding pc_find_wide_encoding(const char *bytes, size_t size)
{
    static const struct pc_wide_encoding encodings[] = {
        {4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++)
        if (fits(bytes, size < PC_ENCODING_WINDOW ? size : PC_ENCODING_WINDOW, encodings[i]))
            return encodings[i];
    return (struct pc_wide_encoding){0};
}

char *pc_to_utf8(char *text, const char *bytes, size_t size, struct pc_wide_encoding encoding)
{
    for (size_t at = 0; at + encoding.unit_bytes <= size; at += encoding.unit_bytes) {
        uint32_t unit = unit_at(bytes + at, encoding);
        if (unit > UINT16_MAX || (unit >= FIRST_SURROGATE && unit <= LAST_SURROGATE))
            unit = '?';
        if (unit < 0x80) {
            *text++ = (char)unit;
            continue;
        }
        if (unit < 0x800) {
            *text++ = (char)(0xc0 | unit >> 6);
        } else {
            *text++ = (char)(0xe0 | unit >> 12);
            *text++ = (char)(0x80 | (unit >> 6 & 0x3f));
        }
        *text++ = (char)(0x80 | (unit & 0x3f));
    }
    return text;
}
