/* Where much of a surface lies in little of its domain, and weights that draw it out. */
#ifndef PC_SURFACE_CROWDING_H
#define PC_SURFACE_CROWDING_H

#include "geometry.h"

/* Sets excess[i] to the logarithm of how many times point i's triangles are more crowded than is
 * tolerated, or to 0. Returns the mean of that over the surface. */
double pc_measure_crowding(double *excess, struct pc_points points, const struct vec2 *parameters,
                           struct pc_triangles triangles);

/* Weakens the links towards crowded points. They stay positive. `excess` is smoothed in place. */
void pc_relieve_crowding(double *weights, struct pc_graph graph, double *excess);

#endif
