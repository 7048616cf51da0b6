/* Names the columns of a table that has no header, by what all their values look like. The element
 * has at least two columns, all of doubles. */
#ifndef GUESS_H
#define GUESS_H

#include "formats.h"

struct clues {
    bool is_pts;     /* there is a count line */
    bool has_commas; /* between the columns */
};

/* Finds an ID before the coordinates, and normals, colours and an intensity after them. Fails if
 * the coordinates are in doubt, and leaves a remark if anything else is. */
bool guess_columns(struct pc_element *vertex, struct clues clues, struct remarks *remarks,
                   struct pc_input *input);

/* x, y, z, x4, x5 and so on. Fails if there are too many. */
bool name_as_coordinates(struct pc_element *vertex, struct pc_input *input);

#endif
