#include "../../../cmd/pc-fit/clough_tocher.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const struct vec2 places[4] = {{0.1, 0.2}, {1.3, 0}, {0.5, 0.9}, {0.9, -0.6}};

static struct hermite quadratic(struct vec2 at)
{
    double s = at.x, t = at.y;
    return (struct hermite){
        at, {s * s + t, 3 * s * t - 1, 2 * t * t - s}, {2 * s, 3 * t, -1}, {1, 3 * s, 4 * t}};
}

/* Values and gradients that belong to no smooth function in particular. */
static struct hermite arbitrary(int k)
{
    return (struct hermite){
        places[k], {sin(7 * k), k * k, 1}, {cos(5 * k), -k, 2}, {k, sin(k), k % 2}};
}

static struct vec2 between(struct vec2 a, struct vec2 b, double share)
{
    return vec2_add(vec2_scale(a, 1 - share), vec2_scale(b, share));
}

Test(clough_tocher, quadratics_are_reproduced_from_exact_gradients)
{
    struct hermite corners[3] = {quadratic(places[0]), quadratic(places[1]), quadratic(places[2])};
    for (int i = 0; i <= 10; i++)
        for (int j = 0; j <= 10; j++) {
            struct vec2 at = between(between(places[0], places[1], i / 10.0), places[2], j / 10.0);
            cr_assert_lt(vec3_distance(clough_tocher(corners, at), quadratic(at).point), 1e-13);
        }
}

/* Compares the values, and the one-sided slopes across the segment from a to b. */
static void assert_c1(const struct hermite *left, const struct hermite *right, struct vec2 a,
                      struct vec2 b)
{
    const double step = 1e-7;
    struct vec2 across = {step * (a.y - b.y), step * (b.x - a.x)};
    for (int i = 1; i < 10; i++) {
        struct vec2 at = between(a, b, i / 10.0);
        struct vec3 middle = clough_tocher(left, at);
        struct vec3 on = vec3_sub(clough_tocher(left, vec2_add(at, across)), middle);
        struct vec3 back = vec3_sub(middle, clough_tocher(right, vec2_sub(at, across)));
        cr_assert_lt(vec3_distance(middle, clough_tocher(right, at)), 1e-13);
        cr_assert_lt(vec3_distance(on, back), 1e-4 * vec3_length(on));
    }
}

Test(clough_tocher, it_is_c1_between_triangles_and_inside_them)
{
    struct hermite upper[3] = {arbitrary(0), arbitrary(1), arbitrary(2)};
    struct hermite lower[3] = {arbitrary(3), arbitrary(1), arbitrary(0)};
    assert_c1(upper, lower, places[0], places[1]);
    struct vec2 centroid = between(between(places[0], places[1], 0.5), places[2], 1.0 / 3);
    for (int k = 0; k < 3; k++) {
        assert_c1(upper, upper, places[k], centroid);
        cr_assert_lt(vec3_distance(clough_tocher(upper, places[k]), upper[k].point), 1e-13);
    }
}

Test(clough_tocher, estimated_derivatives_are_exact_on_a_plane)
{
    struct vec3 points[4];
    for (int k = 0; k < 4; k++)
        points[k] = (struct vec3){2 * places[k].x, places[k].x - places[k].y, 5 + 3 * places[k].y};
    struct hermite *vertices = estimate_derivatives(
        (struct pc_points){points, 4}, places, (struct pc_triangles){(int[]){0, 1, 2, 3, 1, 0}, 2});
    for (int k = 0; k < 4; k++) {
        cr_assert_lt(vec3_distance(vertices[k].s, (struct vec3){2, 1, 0}), 1e-13);
        cr_assert_lt(vec3_distance(vertices[k].t, (struct vec3){0, -1, 3}), 1e-13);
    }
    free(vertices);
}
