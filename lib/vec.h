/* Points and vectors in the plane and in space. */
#ifndef PC_VEC_H
#define PC_VEC_H

#include <math.h>

#define PC_PI 3.14159265358979323846

struct vec2 {
    double x, y;
};

struct vec3 {
    double x, y, z;
};

/* Unlike fmin and fmax, these become single instructions. */
static inline double pc_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double pc_max(double a, double b)
{
    return a > b ? a : b;
}

static inline struct vec2 vec2_add(struct vec2 a, struct vec2 b)
{
    return (struct vec2){a.x + b.x, a.y + b.y};
}

static inline struct vec2 vec2_sub(struct vec2 a, struct vec2 b)
{
    return (struct vec2){a.x - b.x, a.y - b.y};
}

static inline struct vec2 vec2_scale(struct vec2 a, double factor)
{
    return (struct vec2){a.x * factor, a.y * factor};
}

static inline double vec2_dot(struct vec2 a, struct vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vec2_cross(struct vec2 a, struct vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double vec2_length(struct vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline struct vec3 vec3_add(struct vec3 a, struct vec3 b)
{
    return (struct vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline struct vec3 vec3_sub(struct vec3 a, struct vec3 b)
{
    return (struct vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline struct vec3 vec3_scale(struct vec3 a, double factor)
{
    return (struct vec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline double vec3_dot(struct vec3 a, struct vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vec3 vec3_cross(struct vec3 a, struct vec3 b)
{
    return (struct vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(struct vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance2(struct vec3 a, struct vec3 b)
{
    struct vec3 difference = vec3_sub(a, b);
    return vec3_dot(difference, difference);
}

static inline double vec3_distance(struct vec3 a, struct vec3 b)
{
    return sqrt(vec3_distance2(a, b));
}

/* The zero vector stays zero. */
static inline struct vec3 vec3_unit(struct vec3 a)
{
    double length = vec3_length(a);
    return length > 0 ? vec3_scale(a, 1 / length) : a;
}

/* The normal of the triangle a, b, c, as long as twice its area. */
static inline struct vec3 vec3_area_normal(struct vec3 a, struct vec3 b, struct vec3 c)
{
    return vec3_cross(vec3_sub(b, a), vec3_sub(c, a));
}

/* Some unit vector at right angles to a non-zero vector. */
static inline struct vec3 vec3_perpendicular(struct vec3 a)
{
    return vec3_unit(fabs(a.x) > fabs(a.z) ? (struct vec3){-a.y, a.x, 0}
                                           : (struct vec3){0, -a.z, a.y});
}

#endif
