/* The seams that a surface needs whatever its shape: through handles, and into closed parts. */
#ifndef HANDLES_H
#define HANDLES_H

#include "opening.h"

/* Whether some piece is closed or has a handle. */
bool has_obstacle(const struct opening *opening);

/* For each point, whether it is on the outline of its part: the boundary loop that reaches
 * farthest. The caller frees it. */
bool *find_outlines(const struct pc_mesh *mesh);

/* Adds short seams, so that every piece becomes a disc with holes, and all seams of a part are
 * joined to each other and to its outline. So is each hole that is longer round than
 * `longest_hole`. */
void open_handles(struct surface *surface, double longest_hole);

/* The same for no hole, and only if there is an obstacle. */
void remove_obstacles(struct surface *surface);

#endif
