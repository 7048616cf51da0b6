/* The cut through a point's Voronoi cell along a plane through the point. */
#ifndef PC_SHEET_CELL_H
#define PC_SHEET_CELL_H

#include "../vec.h"

enum { PC_MOST_NEAR = 2048, PC_MOST_SIDES = 32, PC_FENCES = 4 };

/* The points within `radius` of a centre, as offsets from it. */
struct pc_ball {
    double x[PC_MOST_NEAR], y[PC_MOST_NEAR], z[PC_MOST_NEAR], square[PC_MOST_NEAR];
    int point[PC_MOST_NEAR];
    int count;
    double radius;
};

static inline struct vec3 pc_ball_offset(const struct pc_ball *ball, int place)
{
    return (struct vec3){ball->x[place], ball->y[place], ball->z[place]};
}

/* A polygon. Corner i lies between sides i and i + 1, and is the centre of an empty sphere through
 * the centre and those two sides' points, if its radius is under half the ball's. */
struct pc_cell {
    int sides[PC_MOST_SIDES]; /* places in the ball; from its count on, a fence around the ball */
    double radii[PC_MOST_SIDES];
    int count; /* 0 if there are too many sides */
};

void pc_cut_cell(struct pc_cell *cell, const struct pc_ball *ball, struct vec3 normal);

#endif
