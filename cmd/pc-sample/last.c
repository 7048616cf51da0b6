/* A loft with the size of the last in Azariadis and Sapidis 2007, figure 1: 246 x 38 x 102 mm.
 * Its tables hold the control values of uniform cubic B-splines. */
#include "last.h"

enum { STATIONS = 15, SECTION_POINTS = 12, SWELLINGS = 5 };

/* From heel to toe. `taper` is how much narrower the last is at its crest than at its sole, and
 * `lean` how far the crest lies ahead of the sole. */
static const double along[STATIONS] = {0,   0,   8,   26,  50,  74,  96, 118,
                                       142, 166, 190, 214, 234, 246, 246};
static const double sole[STATIONS] = {22, 22, 21, 20, 19, 17, 12, 6, 1, -0.6, 1, 4, 8, 10, 10};
static const double crest[STATIONS] = {98, 98, 99, 100, 101, 103, 98, 72,
                                       56, 44, 37, 34,  32,  27,  26};
static const double width[STATIONS] = {0, 10, 23, 30, 31, 28, 27, 31, 34, 36, 34, 29, 21, 9, 0};
static const double taper[STATIONS] = {0.5,  0.5, 0.55, 0.6, 0.6, 0.55, 0.55, 0.5,
                                       0.45, 0.4, 0.35, 0.3, 0.3, 0.3,  0.3};
static const double lean[STATIONS] = {10, 10, 9, 6, 3, 0, 0, 0, 0, 0, 0, -1, -3, -5, -5};

/* A section from sole to crest, as shares of its width and height. The points crowd together at
 * the feather edge. */
static const double outward[SECTION_POINTS] = {0,    0.45, 0.86, 0.93, 0.95, 1.02,
                                               1.05, 1,    1,    0.95, 0.55, 0};
static const double upward[SECTION_POINTS] = {0,    0.015, 0.04, 0.045, 0.07,  0.2,
                                              0.38, 0.58,  0.78, 0.95,  0.995, 1};

/* Local swellings, which no coarse patch can follow: the ankle bone, the hollows behind it and in
 * the arch, and the joints of the ball and toe. Each widens the last by `gain` at its centre. */
static const struct swelling {
    double x, z, radius, gain;
} swellings[SWELLINGS] = {{58, 72, 13, 0.18},
                          {28, 68, 11, -0.12},
                          {105, 26, 15, -0.12},
                          {160, 17, 12, 0.09},
                          {206, 19, 10, 0.08}};

/* The spline at t from 0 to 1. It starts and ends at its first and last control values. */
static double spline(const double *values, int count, double t)
{
    int span = (int)pc_min(t * (count - 1), count - 2);
    double f = t * (count - 1) - span, g = 1 - f;
    double b = values[span], c = values[span + 1];
    double a = span > 0 ? values[span - 1] : 2 * b - c;
    double d = span + 2 < count ? values[span + 2] : 2 * c - b;
    return g * b + f * c + (g * g * g * (a - 2 * b + c) + f * f * f * (b - 2 * c + d)) / 6;
}

struct vec3 shoe_last(double u, double v)
{
    double out = spline(outward, SECTION_POINTS, v), up = spline(upward, SECTION_POINTS, v);
    double x = spline(along, STATIONS, u) + spline(lean, STATIONS, u) * up * up;
    double y = spline(width, STATIONS, u) * out * (1 - spline(taper, STATIONS, u) * up * up);
    double z = spline(sole, STATIONS, u) * (1 - up) + spline(crest, STATIONS, u) * up;
    for (const struct swelling *s = swellings; s < swellings + SWELLINGS; s++)
        y *= 1 + s->gain * exp(-(pow(x - s->x, 2) + pow(z - s->z, 2)) / pow(s->radius, 2));
    return (struct vec3){x, y, z};
}
