#include "sniff.h"

#include <string.h>

enum {
    WINDOW = 1 << 16,       /* room for the comments that precede a telling line */
    LAS_POINT_FORMAT = 104, /* the byte whose top bit marks LAZ */
    STL_HEADER = 84
};

#define USE_PC_READ "pass it through pc-read first"
#define BYTES(literal) literal, sizeof(literal) - 1

static const struct signature {
    const char *bytes;
    size_t length;
    struct pc_sniffed result;
} magic_numbers[] =
    {{BYTES("LASF"), {PC_FORMAT_LAS, "LAS", USE_PC_READ}},
     {BYTES("\xff\xfe"), {PC_FORMAT_UTF16, "UTF-16 text", USE_PC_READ}},
     {BYTES("\xfe\xff"), {PC_FORMAT_UTF16, "UTF-16 text", USE_PC_READ}},
     {BYTES("ASTM-E57"), {PC_FORMAT_FOREIGN, "E57", "convert it: pdal translate in.e57 out.las"}},
     {BYTES("\x1f\x8b"), {PC_FORMAT_FOREIGN, "compressed with gzip", "pipe it through gzip -dc"}},
     {BYTES("BZh"), {PC_FORMAT_FOREIGN, "compressed with bzip2", "pipe it through bzip2 -dc"}},
     {BYTES("\xfd\x37zXZ"), {PC_FORMAT_FOREIGN, "compressed with xz", "pipe it through xz -dc"}},
     {BYTES("\x28\xb5\x2f\xfd"),
      {PC_FORMAT_FOREIGN, "compressed with zstd", "pipe it through zstd -dc"}},
     {BYTES("PK\3\4"),
      {PC_FORMAT_FOREIGN, "a zip archive or an xlsx workbook", "unzip it, or save it as CSV"}}},
  first_words[] = {{BYTES("ply"), {PC_FORMAT_PLY, "PLY", USE_PC_READ}},
                   {BYTES("PLY"), {PC_FORMAT_PLY, "PLY", USE_PC_READ}},
                   {BYTES("VERSION"), {PC_FORMAT_PCD, "PCD", USE_PC_READ}},
                   {BYTES("FIELDS"), {PC_FORMAT_PCD, "PCD", USE_PC_READ}},
                   {BYTES("OFF"), {PC_FORMAT_OFF, "OFF", USE_PC_READ}},
                   {BYTES("COFF"), {PC_FORMAT_OFF, "OFF", USE_PC_READ}},
                   {BYTES("NOFF"), {PC_FORMAT_OFF, "OFF", USE_PC_READ}},
                   {BYTES("CNOFF"), {PC_FORMAT_OFF, "OFF", USE_PC_READ}},
                   {BYTES("solid"), {PC_FORMAT_STL, "STL", USE_PC_READ}},
                   {BYTES("v"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}},
                   {BYTES("vn"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}},
                   {BYTES("vt"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}},
                   {BYTES("o"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}},
                   {BYTES("g"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}},
                   {BYTES("mtllib"), {PC_FORMAT_OBJ, "OBJ", USE_PC_READ}}};

static bool starts_with(const char *at, const char *end, const struct signature *signature)
{
    return (size_t)(end - at) >= signature->length &&
           memcmp(at, signature->bytes, signature->length) == 0;
}

/* Skips space and lines that start with #. */
static const char *first_word(const char *at, const char *end)
{
    for (bool in_comment = false; at < end; at++) {
        in_comment = *at == '#' || (in_comment && *at != '\n' && *at != '\r');
        if (!in_comment && (unsigned char)*at > ' ')
            break;
    }
    return at;
}

struct pc_sniffed pc_sniff(struct pc_input *input)
{
    size_t size = pc_peek(input, WINDOW);
    size = size < WINDOW ? size : WINDOW;
    const char *at = input->at, *end = at + size;
    if (size > LAS_POINT_FORMAT && memcmp(at, "LASF", 4) == 0 && at[LAS_POINT_FORMAT] & 0x80)
        return (struct pc_sniffed){PC_FORMAT_FOREIGN, "LAZ",
                                   "convert it: laszip -i in.laz -o out.las"};
    for (size_t i = 0; i < sizeof magic_numbers / sizeof *magic_numbers; i++)
        if (starts_with(at, end, &magic_numbers[i]))
            return magic_numbers[i].result;

    const char *word = first_word(at, end);
    for (size_t i = 0; i < sizeof first_words / sizeof *first_words; i++) {
        size_t length = first_words[i].length;
        if (starts_with(word, end, &first_words[i]) &&
            (word + length == end || (unsigned char)word[length] <= ' '))
            return first_words[i].result;
    }
    /* Binary STL has no signature, but the top byte of its triangle count is small. */
    if (size >= STL_HEADER && memchr(at, '\0', size) && (unsigned char)at[STL_HEADER - 1] < '\t')
        return (struct pc_sniffed){PC_FORMAT_STL, "STL", USE_PC_READ};
    return (struct pc_sniffed){PC_FORMAT_TEXT, "text", USE_PC_READ};
}
