/* How strips should run through a mesh. A strip passes through two edges of a triangle, and the
 * corner between those is the triangle's pivot. */
#ifndef PIVOTS_H
#define PIVOTS_H

/* For each triangle, the half-edge that leaves its pivot, chosen so that the strips need few
 * indices. Fastest if neighbouring triangles are close in memory. The caller frees it. */
int *choose_pivots(const int *twins, int triangle_count);

#endif
