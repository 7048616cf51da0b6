/* Numbers as text and as little-endian bytes. pc_close_output catches failed writes. */
#ifndef PRINT_H
#define PRINT_H

#include "number.h"
#include "stream.h"
#include "vec.h"

#include <stdio.h>

/* Each prints `before`, then the shortest text that reads back as the same value. */
void print_real(FILE *out, const char *before, double value);
void print_integer(FILE *out, const char *before, int64_t value);
void print_point(FILE *out, const char *before, struct vec3 point); /* "x y z" */
void print_value(FILE *out, const char *before, const struct pc_property *column, int row);

/* Prints the origin as a line that starts with "# ", unless it is zero. */
void print_origin(FILE *out, struct vec3 origin);

/* A real as STEP and IGES want it: always with a point, and a capital E. */
struct numeral {
    char text[PC_NUMBER_BYTES + 2];
};
struct numeral fortran_real(double value);

void put_word(FILE *out, uint32_t word);
void put_float(FILE *out, double value);
void put_floats(FILE *out, struct vec3 point);

#endif
