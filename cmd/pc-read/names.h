/* From the many ways in which files name a column to the stream's one. */
#ifndef NAMES_H
#define NAMES_H

#include "formats.h"
#include "scan.h"

/* Makes a name that is safe in a PLY header: the text's letters and digits in lower case, with _
 * between words, and without what it has in brackets. "Scan angle (deg)" becomes scan_angle. */
void make_name(char *name, struct span text);

/* Renames the columns that it recognizes to x y z, nx ny nz, red green blue alpha and intensity.
 * It gives no name twice. */
void recognize_names(column_name *names, int count);

/* Whether the name is x, y, z, x4 and so on; or another one that recognize_names gives, or one of
 * a point's number. */
bool is_coordinate(const char *name);
bool is_attribute(const char *name);

/* Whether a cell is a unit of length, or has no letter or digit outside brackets. */
bool is_unit(struct span cell);

/* Whether a word, such as "Point" or a unit, adds nothing to the meaning of a name. */
bool is_filler(struct span word);

/* The first position of a name, or -1. */
int find_name(column_name *names, int count, const char *wanted);

/* Parses the argument of --columns. Returns NULL, or what is wrong with it. */
const char *parse_column_list(struct text_hints *hints, const char *list);

#endif
