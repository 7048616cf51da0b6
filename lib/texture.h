/* Regular patterns that show a parameterization's distortion: the discs of Azariadis and Sapidis
 * (2007, section 7.3), which it turns into ellipses, and a checker. */
#ifndef PC_TEXTURE_H
#define PC_TEXTURE_H

#include "geometry.h"

enum pc_pattern { PC_NO_PATTERN = -1, PC_DOTS, PC_CHECKER };
enum { PC_DEFAULT_REPEATS = 32, PC_MOST_REPEATS = 256 };

extern const char *const pc_pattern_names[]; /* ends with NULL */

/* How dark the pattern is, from 0 to 1, around a place. Its cells are unit squares, and `blur` > 0
 * is the width of a pixel among them. */
double pc_pattern_ink(enum pc_pattern pattern, struct vec2 place, double blur);

/* Moves and scales all places so that those of the triangles, or all if there are none, just fit in
 * the unit square. Only `stretch` lets the two axes scale differently, to fill it. */
void pc_fit_to_unit_square(struct vec2 *places, int count, struct pc_triangles triangles,
                           bool stretch);

#endif
