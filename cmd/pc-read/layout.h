/* Works out from the start of a text how its table is laid out. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "cells.h"

/* Copies of the first records. */
struct sample {
    struct sampled {
        struct span text;
        long line;
    } * records;
    int count;
};

struct layout {
    char separator;
    int width;      /* cells in a row */
    int first_row;  /* these three are positions in the sample */
    int header;     /* the record that names the coordinates, or -1 */
    int count_line; /* or -1 */
    bool is_named;  /* by the header or by the user; else the names only number the columns */
    column_name names[MOST_COLUMNS]; /* "" for a column that is left out */
};

struct sample take_sample(struct records *records);
void free_sample(struct sample *sample);

/* Fails if there is no table, or if it is not clear where the coordinates are. */
bool find_layout(struct layout *layout, struct sample sample, const struct text_hints *hints,
                 struct remarks *remarks, struct pc_input *input);

/* Whether the record is only a whole number, as PTS has before each scan. */
bool parse_count_line(double *count, struct span record, char separator);

#endif
