#include "../../../cmd/pc-flatten/complex_plane.h"
#include "../../../cmd/pc-flatten/energy.h"
#include "sheets.h"

#include <criterion/criterion.h>

/* A triangle in a tilted plane, and the same in the plane's own frame. */
static const struct vec3 corners[3] = {{0, 0, 0}, {0.6, 0, 0.8}, {0.18, 0.7, 0.24}};
static const struct vec2 congruent[3] = {{0, 0}, {1, 0}, {0.3, 0.7}};

static void draw(struct vec2 drawn[3], double along, double across, double angle)
{
    for (int i = 0; i < 3; i++)
        drawn[i] = complex_product((struct vec2){along * congruent[i].x, across * congruent[i].y},
                                   (struct vec2){cos(angle), sin(angle)});
}

static double energy_after(enum method method, const struct vec2 drawn[3],
                           const struct vec2 move[3], double length)
{
    struct shape shape = measure_shape(corners);
    struct vec2 moved[3];
    for (int i = 0; i < 3; i++)
        moved[i] = vec2_add(drawn[i], vec2_scale(move[i], length));
    return triangle_energy(method, &shape, moved);
}

/* The first and second derivatives along a move. */
static struct vec2 predict(const struct derivatives *derivatives, const struct vec2 move[3])
{
    struct vec2 sum = {0};
    for (int i = 0; i < 3; i++) {
        sum.x += vec2_dot(derivatives->gradient[i], move[i]);
        for (int j = 0; j < 3; j++) {
            struct block block = hessian_block(derivatives, i, j);
            sum.y +=
                vec2_dot(move[i], block.x) * move[j].x + vec2_dot(move[i], block.y) * move[j].y;
        }
    }
    return sum;
}

Test(energy, is_zero_if_congruent_and_infinite_if_flipped)
{
    struct shape shape = measure_shape(corners);
    struct vec2 drawn[3];
    cr_assert_float_eq(area_of(&shape), 0.35, 1e-15);
    for (enum method method = KEEP_LENGTHS; method <= KEEP_ANGLES; method++) {
        draw(drawn, 1, 1, 2);
        cr_assert_lt(triangle_energy(method, &shape, drawn), 1e-28);
        draw(drawn, 1, -1, 2);
        cr_assert(isinf(triangle_energy(method, &shape, drawn)));
        draw(drawn, 1, 0, 0);
        cr_assert(isinf(triangle_energy(method, &shape, drawn)));
    }
}

Test(energy, stretches_are_the_singular_values)
{
    struct shape shape = measure_shape(corners);
    struct vec2 drawn[3];
    draw(drawn, 0.5, 3, 1);
    struct stretch stretch = measure_stretch(&shape, drawn);
    cr_assert_float_eq(stretch.most, 3, 1e-14);
    cr_assert_float_eq(stretch.least, 0.5, 1e-14);
    cr_assert_float_eq(triangle_energy(KEEP_LENGTHS, &shape, drawn), 0.35 * (16.0 / 3 + 0.75),
                       1e-13);
}

/* The Hessian is exact for lengths under tension, and elsewhere is raised to be semi-definite. */
Test(energy, derivatives_agree_with_differences)
{
    const double step = 1e-4;
    struct shape shape = measure_shape(corners);
    for (int trial = 0; trial < 400; trial++) {
        enum method method = trial % 2 ? KEEP_ANGLES : KEEP_LENGTHS;
        double along = exp(next_random()), across = exp(next_random());
        struct vec2 drawn[3], move[3];
        draw(drawn, along, across, 3 * next_random());
        for (int i = 0; i < 3; i++)
            move[i] = (struct vec2){next_random(), next_random()};
        struct derivatives derivatives = differentiate(method, &shape, drawn);
        struct vec2 predicted = predict(&derivatives, move);
        double ahead = energy_after(method, drawn, move, step);
        double behind = energy_after(method, drawn, move, -step);
        double bend = (ahead + behind - 2 * energy_after(method, drawn, move, 0)) / (step * step);
        double slack = 1e-4 * (1 + fabs(bend));
        cr_assert_float_eq(predicted.x, (ahead - behind) / (2 * step), slack);
        cr_assert_geq(predicted.y, pc_max(bend - slack, 0));
        if (method == KEEP_LENGTHS && along > 1 && across > 1)
            cr_assert_float_eq(predicted.y, bend, slack);
    }
}
