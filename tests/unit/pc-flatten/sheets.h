/* Meshes with known geometry, for the tests of pc-flatten. */
#ifndef SHEETS_H
#define SHEETS_H

#include "geometry.h"

enum { SIDE = 24, SHEET_POINTS = SIDE * SIDE, SHEET_TRIANGLES = 2 * (SIDE - 1) * (SIDE - 1) };

/* Point SIDE j + i is at u = i / (SIDE - 1), v = j / (SIDE - 1). */
struct sheet {
    struct vec3 points[SHEET_POINTS];
    int corners[3 * SHEET_TRIANGLES], triangle_count;
};

struct sheet make_sheet(struct vec3 (*surface)(double u, double v));

/* Removes each triangle with this probability. */
void drop_triangles(struct sheet *sheet, double probability);

/* The same sequence in every run, from -1 to 1. */
double next_random(void);

static inline struct pc_points sheet_points(const struct sheet *sheet)
{
    return (struct pc_points){sheet->points, SHEET_POINTS};
}

static inline struct pc_triangles sheet_triangles(const struct sheet *sheet)
{
    return (struct pc_triangles){sheet->corners, sheet->triangle_count};
}

struct vec3 rolled(double u, double v); /* its triangles unroll exactly */
struct vec3 cone(double u, double v);   /* and so do these */
struct vec3 cap(double u, double v);    /* much of a sphere */

#endif
