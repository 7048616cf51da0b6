/* Both directions take an exact short cut for ordinary magnitudes (after Clinger 1990, "How to
 * read floating point numbers accurately"), and leave the rest to the C library. */
#include "number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_NUMBER = 400, /* printf's %f of the largest double fits */
    DIGITS_IN_WORD = 19,
    EXACT_DOUBLE_POWER = 22, /* the last power of ten that a double holds */
    EXACT_WORD_POWER = 27    /* the last power of five that 64 bits hold */
};

static const long double powers_of_ten[EXACT_WORD_POWER + 1] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
    1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
    1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

static bool is_digit(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

/* digits * 10^exponent, if one operation on exact operands gives it correctly rounded. */
static bool scale_exactly(double *value, uint64_t digits, int exponent)
{
    int size = abs(exponent);
    if (digits >> DBL_MANT_DIG == 0 && size <= EXACT_DOUBLE_POWER) {
        double power = (double)powers_of_ten[size];
        *value = exponent < 0 ? (double)digits / power : (double)digits * power;
        return true;
    }
    if (LDBL_MANT_DIG < 64 || size > EXACT_WORD_POWER)
        return false;
    long double wide = exponent < 0 ? (long double)digits / powers_of_ten[size]
                                    : (long double)digits * powers_of_ten[size];
    /* Rounding twice can only err when `wide` lies midway between two doubles. */
    *value = (double)wide;
    long double mirrored = 2 * wide - *value;
    return wide == *value || mirrored != (double)mirrored;
}

static const char *parse_word(double *value, const char *at, const char *end, bool negative)
{
    static const char *const words[] = {"nan(ind)", "nan", "infinity", "inf"};
    for (int i = 0; i < 4; i++) {
        size_t length = strlen(words[i]);
        if ((size_t)(end - at) >= length && strncasecmp(at, words[i], length) == 0) {
            *value = copysign(*words[i] == 'n' ? NAN : INFINITY, negative ? -1 : 1);
            return at + length;
        }
    }
    return NULL;
}

static const char *parse_exponent(int *exponent, const char *at, const char *end)
{
    if (at == end || (*at != 'e' && *at != 'E'))
        return at;
    const char *digit = at + 1;
    bool negative = digit < end && *digit == '-';
    digit += digit < end && (*digit == '-' || *digit == '+');
    if (!is_digit(digit, end))
        return at;
    int size = 0;
    for (; is_digit(digit, end); digit++)
        size = size < 100000 ? 10 * size + (*digit - '0') : size;
    *exponent = negative ? -size : size;
    return digit;
}

/* Appends a run of digits to `*digits`, which wraps around if they are too many. */
static const char *parse_digits(uint64_t *digits, const char *at, const char *end)
{
    uint64_t sum = *digits;
    for (; is_digit(at, end); at++)
        sum = 10 * sum + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

/* Leading zeros do not fill the word. */
static bool fits_in_word(const char *at, const char *end, char mark)
{
    if (end - at <= DIGITS_IN_WORD)
        return true;
    while (at < end && (*at == '0' || *at == mark))
        at++;
    return end - at <= DIGITS_IN_WORD;
}

static double parse_slowly(const char *text, size_t length, char mark)
{
    char copy[LONGEST_NUMBER + 1];
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)(text[i] == mark ? '.' : text[i]);
    copy[length] = '\0';
    return strtod(copy, NULL);
}

const char *pc_parse_decimal(double *value, const char *text, const char *end, char mark)
{
    bool negative = text < end && *text == '-';
    const char *start = text + (negative || (text < end && *text == '+'));
    uint64_t digits = 0;
    const char *point = parse_digits(&digits, start, end), *last = point;
    if (mark && point < end && *point == mark)
        last = parse_digits(&digits, point + 1, end);
    ptrdiff_t decimals = last > point ? last - point - 1 : 0;
    if (point == start && decimals == 0)
        return parse_word(value, start, end, negative);

    int exponent = 0;
    const char *after = parse_exponent(&exponent, last, end);
    if (after - text > LONGEST_NUMBER)
        return NULL;
    if (!fits_in_word(start, last, mark) || !scale_exactly(value, digits, exponent - (int)decimals))
        *value = parse_slowly(start, (size_t)(after - start), mark);
    *value = negative ? -*value : *value;
    return after;
}

const char *pc_parse_double(double *value, const char *text, const char *end)
{
    return pc_parse_decimal(value, text, end, '.');
}

int pc_parse_numbers(double *numbers, int most, const char *text, const char *end)
{
    for (int count = 0;; count++) {
        const char *at = text;
        while (at < end && (unsigned char)*at <= ' ')
            at++;
        if (at == end || *at == '#')
            return count;
        if (count == most || (count && at == text) ||
            !(text = pc_parse_double(&numbers[count], at, end)))
            return -1;
    }
}

static char *print_digits(char *text, uint64_t digits, int at_least)
{
    char reversed[PC_NUMBER_BYTES];
    int count = 0;
    for (; digits || count < at_least; digits /= 10)
        reversed[count++] = (char)('0' + digits % 10);
    while (count)
        *text++ = reversed[--count];
    return text;
}

char *pc_print_integer(char *text, int64_t value)
{
    if (value < 0)
        *text++ = '-';
    return print_digits(text, value < 0 ? -(uint64_t)value : (uint64_t)value, 1);
}

/* Prints digits / 10^decimals, without trailing zeros. */
static char *print_fixed(char *text, uint64_t digits, int decimals)
{
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char *end = print_digits(text, digits, decimals + 1);
    if (decimals == 0)
        return end;
    memmove(end - decimals + 1, end - decimals, (size_t)decimals);
    end[-decimals] = '.';
    return end + 1;
}

/* Tries `fewest` to `most` significant digits, and keeps the first that read back. */
static char *print_real(char *text, double value, int fewest, int most, bool single)
{
    double size = fabs(value), back = 0;
    if (size == 0 || (size >= 1e-7 && size < (double)powers_of_ten[fewest])) {
        int whole_digits = size == 0 ? 1 : (int)floor(log10(size)) + 1;
        for (int count = fewest; count <= most; count++) {
            int decimals = count > whole_digits ? count - whole_digits : 0;
            uint64_t digits = (uint64_t)llrintl(size * powers_of_ten[decimals]);
            if (scale_exactly(&back, digits, -decimals) &&
                (single ? (float)back == (float)size : back == size)) {
                if (signbit(value))
                    *text++ = '-';
                return print_fixed(text, digits, decimals);
            }
        }
    }
    int length = 0;
    for (int count = fewest; count <= most; count++) {
        length = snprintf(text, PC_NUMBER_BYTES, "%.*g", count, value);
        back = strtod(text, NULL);
        if (single ? (float)back == (float)value : back == value)
            break;
    }
    return text + length;
}

char *pc_print_double(char *text, double value)
{
    return print_real(text, value, DBL_DIG, DBL_DECIMAL_DIG, false);
}

char *pc_print_float(char *text, float value)
{
    return print_real(text, value, FLT_DIG, FLT_DECIMAL_DIG, true);
}
