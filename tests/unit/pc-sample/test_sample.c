#include "../../../cmd/pc-sample/sample.h"

#include <criterion/criterion.h>
#include <string.h>

static const struct shape *named(const char *name)
{
    int i = 0;
    while (strcmp(shapes[i].name, name) != 0)
        i++;
    return &shapes[i];
}

static void release(struct sample sample)
{
    free(sample.coordinates);
    free(sample.parameters);
}

Test(sample, scattered_points_are_as_many_as_asked_and_lie_on_their_shape)
{
    for (int i = 0; i < SHAPE_COUNT; i++) {
        const struct shape *shape = &shapes[i];
        enum sampling sampling = i % 2 ? SAMPLING_RANDOM : SAMPLING_UNEVEN;
        struct sample sample = sample_shape((struct request){shape, sampling, .count = 501});
        cr_assert_eq(sample.count, 501);
        int dimension = shape_dimension(shape), wrong = 0;
        for (int j = 0; j < sample.count; j++) {
            struct vec2 at = sample.parameters[j];
            double point[MOST_AXES];
            evaluate_shape(point, shape, at);
            for (int axis = 0; axis < dimension; axis++)
                wrong += point[axis] != sample.coordinates[j * dimension + axis];
            wrong += shape->contains && !shape->contains(at.x, at.y);
        }
        cr_expect_eq(wrong, 0, "%s", shape->name);
        release(sample);
    }
}

Test(sample, grids_and_lines_come_close_to_the_count)
{
    for (int i = 0; i < SHAPE_COUNT; i++) {
        struct sample grid =
            sample_shape((struct request){&shapes[i], SAMPLING_GRID, .count = 10000});
        cr_expect_leq(abs(grid.count - 10000), shapes[i].curve ? 0 : 200, "%s", shapes[i].name);
        release(grid);
    }
    struct sample lines =
        sample_shape((struct request){named("square"), SAMPLING_LINES, .count = 24000});
    cr_expect_eq(lines.count, 600 * 40);
    release(lines);
}

/* By Archimedes, slices of equal height have equal area. */
Test(sample, random_points_are_uniform_by_area)
{
    struct sample sample = sample_shape((struct request){named("sphere"), .count = 50000});
    int slices[10] = {0};
    for (int i = 0; i < sample.count; i++)
        slices[(int)(4.999999 * (sample.coordinates[3 * i + 2] + 1))]++;
    for (int i = 0; i < 10; i++)
        cr_expect_leq(abs(slices[i] - 5000), 250);
    release(sample);
}

Test(sample, noise_is_a_share_of_the_spacing_and_changes_nothing_else)
{
    struct request request = {named("half-cylinder"), .count = 2500};
    struct sample clean = sample_shape(request);
    request.noise = 0.25;
    struct sample noisy = sample_shape(request);
    double variance = 0;
    for (int i = 0; i < 3 * request.count; i++)
        variance += pow(noisy.coordinates[i] - clean.coordinates[i], 2) / (3 * request.count);
    cr_expect_float_eq(sqrt(variance), 0.25 * 100 / 50, 0.015);
    release(clean);
    release(noisy);
}

Test(shapes, the_half_cylinder_is_a_square_of_side_100)
{
    const struct shape *shape = named("half-cylinder");
    const double step = 1e-6;
    struct vec3 at = shape->surface(0.3, 0.6);
    struct vec3 du = vec3_scale(vec3_sub(shape->surface(0.3 + step, 0.6), at), 1 / step);
    struct vec3 dv = vec3_scale(vec3_sub(shape->surface(0.3, 0.6 + step), at), 1 / step);
    cr_expect_float_eq(vec3_length(du), 100, 1e-6);
    cr_expect_float_eq(vec3_length(dv), 100, 1e-6);
    cr_expect_float_eq(vec3_dot(du, dv), 0, 1e-6);
}

Test(shapes, the_last_has_its_four_sides_in_the_centre_plane)
{
    const struct shape *last = named("last");
    for (int i = 0; i <= 20; i++)
        for (int end = 0; end <= 1; end++) {
            cr_expect_float_eq(last->surface(i / 20.0, end).y, 0, 1e-12);
            cr_expect_float_eq(last->surface(end, i / 20.0).y, 0, 1e-12);
        }
}

Test(shapes, the_knot_is_closed)
{
    double start[3], end[3];
    named("knot")->curve(start, 0);
    named("knot")->curve(end, 1);
    for (int axis = 0; axis < 3; axis++)
        cr_expect_float_eq(start[axis], end[axis], 1e-12);
}
