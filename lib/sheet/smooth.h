/* Noise, and the smoothing that lets stars agree in spite of it. */
#ifndef PC_SHEET_SMOOTH_H
#define PC_SHEET_SMOOTH_H

#include "tree.h"

/* The fewest neighbours that typically lie flat, or 0 if no number does, as in a volume. `deepest`
 * becomes the point whose neighbours are least flat. */
int pc_flat_neighbours(int *deepest, struct pc_points points);

/* Moves each point on to the plane of its k nearest. */
void pc_smooth(struct vec3 *points, int count, int k);

#endif
