/* The points around a centre, laid out for vector registers. */
#ifndef BALL_H
#define BALL_H

#include "geom/plane.h"
#include "wide.h"

enum { MOST_NEAR = 2048, BALL_ROOM = MOST_NEAR + 2 * LANES };

/* Offsets from the centre are sheared, and are in radii so that floats have room for their squares.
 * After the points come zeros, up to a whole number of vectors. */
struct ball {
    float x[BALL_ROOM], y[BALL_ROOM], z[BALL_ROOM], square[BALL_ROOM];
    int point[BALL_ROOM];
    int count;
    double radius;
};

static inline struct vec3 ball_offset(const struct ball *ball, int place)
{
    return (struct vec3){ball->x[place], ball->y[place], ball->z[place]};
}

/* The points that the balls of several centres are taken from. */
struct candidates {
    double x[BALL_ROOM], y[BALL_ROOM], z[BALL_ROOM];
    const int *points;
    int count;
};

/* Of at most MOST_NEAR points, whose list must outlive the candidates. */
void lay_out_candidates(struct candidates *candidates, const struct vec3 *at, const int *points,
                        int count);

/* Takes the candidates that are within the radius, but for the centre. */
void gather_ball(struct ball *ball, struct vec3 centre, double radius,
                 const struct candidates *candidates);

/* The plane of the centre and the points up to a squared distance, all in radii. */
struct pc_plane fit_within(const struct ball *ball, float square);

/* The same for the smallest ball that is no line, of those that double `square` up to the whole. */
struct pc_plane fit_beyond_line(const struct ball *ball, float *square);

/* The squared distance in radii of the k-th nearest point, or of the last; k is at most LANES. */
float nearest_square(const struct ball *ball, int k);

#endif
