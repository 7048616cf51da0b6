/* The points around an edge, and the Delaunay triangles that they leave to it. */
#ifndef WITNESSES_H
#define WITNESSES_H

#include "geometry.h"
#include "wide.h"

enum { MOST_WITNESSES = 6 * LANES };

/* For each of the first `apexes` witnesses, the squared radius of the smallest sphere through it
 * and the edge from a to b that holds no witness, in lengths of the edge. It is not finite if there
 * is no such sphere. Offsets are sheared, as in the stars. */
void find_empty_spheres(float squares[MOST_WITNESSES], const struct vec3 *points, int a, int b,
                        const int *witnesses, int count, int apexes);

#endif
