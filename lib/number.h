/* Decimal numbers, read and written exactly, and several times faster than by stdio. */
#ifndef PC_NUMBER_H
#define PC_NUMBER_H

#include <stdint.h>

enum { PC_NUMBER_BYTES = 32 }; /* room for any number that is printed here */

/* Reads the decimal number, "nan" or "inf" that starts at `text`, correctly rounded. Returns what
 * follows it, or NULL if there is no number. Skips no space, and reads nothing from `end` on. */
const char *pc_parse_double(double *value, const char *text, const char *end);

/* The same with another decimal mark. With 0 for the mark, a number has no fraction. */
const char *pc_parse_decimal(double *value, const char *text, const char *end, char mark);

/* Reads numbers between spaces and tabs, up to the end or a # comment. Returns how many, or -1 if
 * there is anything else, or more than `most`. */
int pc_parse_numbers(double *numbers, int most, const char *text, const char *end);

/* Each prints a short form that reads back as the same value, and returns its end. No NUL. */
char *pc_print_double(char *text, double value);
char *pc_print_float(char *text, float value);
char *pc_print_integer(char *text, int64_t value);

#endif
