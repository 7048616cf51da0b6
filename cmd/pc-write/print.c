#include "print.h"

#include "origin.h"

#include <string.h>

static void print_text(FILE *out, const char *before, const char *text, const char *end)
{
    while (*before)
        putc_unlocked(*before++, out);
    fwrite_unlocked(text, 1, (size_t)(end - text), out);
}

void print_real(FILE *out, const char *before, double value)
{
    char text[PC_NUMBER_BYTES];
    print_text(out, before, text, pc_print_double(text, value));
}

void print_integer(FILE *out, const char *before, int64_t value)
{
    char text[PC_NUMBER_BYTES];
    print_text(out, before, text, pc_print_integer(text, value));
}

void print_point(FILE *out, const char *before, struct vec3 point)
{
    print_real(out, before, point.x);
    print_real(out, " ", point.y);
    print_real(out, " ", point.z);
}

void print_value(FILE *out, const char *before, const struct pc_property *column, int row)
{
    char text[PC_NUMBER_BYTES];
    double value = pc_value(column, row);
    if (column->type == PC_DOUBLE)
        print_real(out, before, value);
    else if (column->type == PC_FLOAT)
        print_text(out, before, text, pc_print_float(text, (float)value));
    else
        print_integer(out, before, (int64_t)value);
}

void print_origin(FILE *out, struct vec3 origin)
{
    char text[ORIGIN_BYTES];
    if (describe_origin(text, origin))
        fprintf(out, "# %s\n", text);
}

struct numeral fortran_real(double value)
{
    struct numeral numeral = {0};
    pc_print_double(numeral.text, value);
    char *exponent = numeral.text + strcspn(numeral.text, "e");
    if (*exponent)
        *exponent = 'E';
    if (!strchr(numeral.text, '.')) {
        memmove(exponent + 1, exponent, strlen(exponent));
        *exponent = '.';
    }
    return numeral;
}

void put_word(FILE *out, uint32_t word)
{
    for (int shift = 0; shift < 32; shift += 8)
        putc_unlocked((uint8_t)(word >> shift), out);
}

void put_float(FILE *out, double value)
{
    float single = (float)value;
    uint32_t word = 0;
    memcpy(&word, &single, sizeof word);
    put_word(out, word);
}

void put_floats(FILE *out, struct vec3 point)
{
    put_float(out, point.x);
    put_float(out, point.y);
    put_float(out, point.z);
}
