/* The plain arrays that algorithms work on. Who frees them is said where they are made. */
#ifndef PC_GEOMETRY_H
#define PC_GEOMETRY_H

#include "vec.h"

#include <stdbool.h>
#include <stdint.h>

struct pc_points {
    const struct vec3 *at;
    int count;
};

/* Points in any dimension: point i is at[i * dimension] onwards. */
struct pc_coordinates {
    const double *at;
    int count, dimension;
};

/* The neighbours of point i are targets[starts[i]] up to targets[starts[i + 1]]. */
struct pc_graph {
    const int *starts, *targets;
    int count;
};

/* Triangle f has corners[3 f] to corners[3 f + 2], anticlockwise. */
struct pc_triangles {
    const int *corners;
    int count;
};

static inline int pc_degree(struct pc_graph graph, int point)
{
    return graph.starts[point + 1] - graph.starts[point];
}

static inline struct pc_coordinates pc_as_coordinates(struct pc_points points)
{
    return (struct pc_coordinates){(const double *)points.at, points.count, 3};
}

static inline double pc_distance(struct pc_coordinates points, int i, int j)
{
    const double *a = points.at + (int64_t)i * points.dimension;
    const double *b = points.at + (int64_t)j * points.dimension;
    double sum = 0;
    for (int axis = 0; axis < points.dimension; axis++)
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return sqrt(sum);
}

#endif
