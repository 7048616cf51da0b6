/* Decides which columns of a table are read, and under what names. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include "layout.h"

/* Settles the layout's names and width, by the user's list, or else by the header. With neither,
 * the columns of numbers are named column-1, column-2 and so on, by their place. Fails if it is not
 * clear where the coordinates are. */
bool choose_columns(struct layout *layout, struct sample sample, const struct text_hints *hints,
                    struct remarks *remarks, struct pc_input *input);

/* Records that a cell is not the number that its column needs, and returns false. */
bool refuse_cell(struct pc_input *input, long line, int column, struct span cell);

#endif
