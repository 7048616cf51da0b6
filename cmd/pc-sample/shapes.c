#include "shapes.h"

#include "last.h"

#include <string.h>

static const double turn = 2 * PC_PI;

static struct vec3 revolve(double radius, double height, double u)
{
    return (struct vec3){radius * cos(turn * u), radius * sin(turn * u), height};
}

/* A bumpy unit sphere down to 125 degrees from its pole, by Lambert's equal-area projection. */
static struct vec3 dome(double u, double v)
{
    const double rim = 1.774; /* the chord of 125 degrees */
    double x = rim * (2 * u - 1), y = rim * (2 * v - 1), chord2 = x * x + y * y;
    double shrink = sqrt(pc_max(1 - chord2 / 4, 0));
    struct vec3 point = {shrink * x, shrink * y, 1 - chord2 / 2};
    return vec3_scale(point, 1 + 0.05 * sin(5 * point.x) * cos(4 * point.y));
}

static bool in_disc(double u, double v)
{
    return hypot(u - 0.5, v - 0.5) <= 0.5;
}

/* One and a half turns of Archimedes' spiral, at nearly constant speed. */
static struct vec3 scroll(double u, double v)
{
    double angle = PC_PI * sqrt(2.25 + 18 * u);
    return revolve(angle, 30 * v, angle / turn);
}

static struct vec3 cone(double u, double v)
{
    double radius = sqrt(0.16 + 0.84 * v);
    return vec3_add(revolve(radius, 1.5 * radius, 0.75 * u), (struct vec3){radius / 2, 0, 0});
}

static struct vec3 waves(double u, double v)
{
    return (struct vec3){u, v, 0.12 * sin(7 * u) * cos(5 * v)};
}

static bool in_bracket(double u, double v)
{
    bool in_slot = fabs(u - 0.5) < 0.2 && v > 0.4, in_hole = hypot(u - 0.5, v - 0.2) <= 0.1;
    return !in_slot && !in_hole;
}

static struct vec3 square(double u, double v)
{
    return (struct vec3){u, v, 0};
}

static struct vec3 half_cylinder(double u, double v)
{
    const double side = 100;
    return revolve(side / PC_PI, side * v, u / 2);
}

/* A test tube of radius 1: a hemisphere below z = 0, and a wall above. */
static struct vec3 tube(double u, double v)
{
    const double wall = 10, bottom = PC_PI / 2;
    double arc = v * (bottom + wall);
    return arc < bottom ? revolve(sin(arc), -cos(arc), u) : revolve(1, arc - bottom, u);
}

static struct vec3 sphere(double u, double v)
{
    return revolve(sin(PC_PI * v), -cos(PC_PI * v), u);
}

static struct vec3 torus(double u, double v)
{
    return revolve(1 + 0.4 * cos(turn * v), 0.4 * sin(turn * v), u);
}

static void store(double *point, struct vec3 value)
{
    memcpy(point, &value, sizeof value);
}

static void helix(double *point, double u)
{
    store(point, revolve(1, 2.5 * u, 5 * u));
}

static void spiral(double *point, double u)
{
    double turns = 1 + 4 * u;
    store(point, revolve(turns, 0, turns));
}

/* The trefoil, which winds twice round a torus and three times through it. */
static void knot(double *point, double u)
{
    store(point, revolve(2 + cos(3 * turn * u), sin(3 * turn * u), 2 * u));
}

/* A figure of eight, traced twice in x, y and z: only x4 and x5 keep it from meeting itself. */
static void curve_5d(double *point, double u)
{
    double angle = 2 * turn * u;
    store(point, (struct vec3){cos(angle), sin(2 * angle) / 2, cos(2 * angle) / 2});
    point[3] = sin(angle);
    point[4] = 2 * u;
}

const struct shape shapes[SHAPE_COUNT] = {
    {"dome", .surface = dome, .contains = in_disc, .inset_u = true, .inset_v = true},
    {"scroll", .surface = scroll},
    {"cone", .surface = cone},
    {"waves", .surface = waves},
    {"bracket", .surface = waves, .contains = in_bracket},
    {"square", .surface = square},
    {"half-cylinder", .surface = half_cylinder},
    {"tube", .surface = tube, .inset_u = true, .inset_v = true},
    {"last", .surface = shoe_last},
    {"shoe-last", .surface = shoe_last},
    {"sphere", .surface = sphere, .inset_u = true, .inset_v = true},
    {"torus", .surface = torus, .inset_u = true, .inset_v = true},
    {"helix", .curve = helix},
    {"spiral", .curve = spiral},
    {"knot", .curve = knot, .inset_u = true},
    {"curve-5d", .curve = curve_5d, .extra_axes = 2}};

void evaluate_shape(double *point, const struct shape *shape, struct vec2 parameters)
{
    if (shape->curve)
        shape->curve(point, parameters.x);
    else
        store(point, shape->surface(parameters.x, parameters.y));
}
