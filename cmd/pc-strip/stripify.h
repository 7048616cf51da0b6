/* Strips of a finished mesh. */
#ifndef STRIPIFY_H
#define STRIPIFY_H

#include "geometry.h"
#include "strips.h"

/* Strips that hold each triangle once, with its winding, in few indices. Takes linear time. The
 * mesh need be neither manifold nor oriented, but each triangle must name three different points.
 */
struct strips stripify(struct pc_triangles triangles, int point_count);

#endif
