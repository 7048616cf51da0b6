#include "../../../cmd/pc-weights/ring_weights.h"

#include <criterion/criterion.h>
#include <gsl/gsl_rng.h>

enum { MOST = 50, POSITIVE_METHODS = 2, METHODS = 3 };

static ring_weigher *const methods[METHODS] = {shape_preserving_weights, pc_mean_value_weights,
                                               harmonic_weights};

static void weigh(double *weights, int method, const struct vec3 *ring, int count, bool is_open)
{
    methods[method](weights, ring, count, is_open);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights[i];
    for (int i = 0; i < count; i++) {
        weights[i] /= sum;
        cr_assert(isfinite(weights[i]) && (weights[i] > 0 || method >= POSITIVE_METHODS));
    }
}

static void check_centre(const struct vec3 *ring, int count)
{
    for (int method = 0; method < METHODS; method++) {
        double weights[MOST];
        weigh(weights, method, ring, count, false);
        struct vec3 mean = {0, 0, 0};
        for (int i = 0; i < count; i++)
            mean = vec3_add(mean, vec3_scale(ring[i], weights[i]));
        cr_assert_lt(vec3_length(mean), 1e-12 * vec3_length(ring[0]), "method %d", method);
    }
}

Test(ring_weights, reproduce_the_centre_of_any_planar_ring)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 480; trial++) {
        int count = 3 + trial % (MOST - 2);
        struct vec3 ring[MOST];
        for (int i = 0; i < count; i++) {
            double angle = 2 * PC_PI * (i + 0.45 * gsl_rng_uniform(random)) / count;
            double radius = pow(10, trial % 13 - 6) * (0.1 + gsl_rng_uniform(random));
            ring[i] =
                vec3_scale((struct vec3){0.6 * cos(angle), sin(angle), 0.8 * cos(angle)}, radius);
        }
        check_centre(ring, count);
    }
    gsl_rng_free(random);
}

/* On a grid, the ray from each neighbour through the centre meets another exactly. */
Test(ring_weights, a_grid_gets_symmetric_weights)
{
    const struct vec3 ring[6] = {{1, 0, 0},  {1, 1, 0},   {0, 1, 0},
                                 {-1, 0, 0}, {-1, -1, 0}, {0, -1, 0}};
    check_centre(ring, 6);
    double weights[6];
    weigh(weights, 0, ring, 6, false);
    for (int i = 0; i < 6; i++)
        cr_assert_float_eq(weights[i], 1.0 / 6, 1e-14);
    weigh(weights, 2, ring, 6, false);
    for (int i = 0; i < 6; i++) /* the five-point Laplacian */
        cr_assert_float_eq(weights[i], i % 3 == 1 ? 0 : 0.25, 1e-14);
}

/* Floater 1997, eq. 13: the polar map opens a cone with equal angles to a regular polygon. */
Test(ring_weights, a_cone_is_weighed_as_its_flattened_ring)
{
    const struct vec3 ring[3] = {{1, 0, 0}, {0, 2, 0}, {0, 0, 4}};
    for (int method = 0; method < POSITIVE_METHODS; method++) {
        double weights[3];
        weigh(weights, method, ring, 3, false);
        for (int i = 0; i < 3; i++)
            cr_assert_float_eq(weights[i], 4.0 / 7 / vec3_length(ring[i]), 1e-14);
    }
}

Test(ring_weights, mean_value_weights_follow_their_formula_on_an_open_ring)
{
    const struct vec3 ring[3] = {{2, 0, 0}, {0, 1, 0}, {-1, 1, 0}};
    double weights[3];
    pc_mean_value_weights(weights, ring, 3, true);
    cr_assert_float_eq(weights[1] / weights[0], 2 * (1 + tan(PC_PI / 8)), 1e-14);
    cr_assert_float_eq(weights[2] / weights[0], sqrt(2) * tan(PC_PI / 8), 1e-14);
}

Test(ring_weights, only_harmonic_weights_turn_negative_on_an_edge_that_is_not_delaunay)
{
    const struct vec3 ring[4] = {{4, 0, 0}, {1, 1, 0}, {-1, 0, 0}, {1, -1, 0}};
    for (int method = 0; method < METHODS; method++) {
        double weights[4];
        weigh(weights, method, ring, 4, false);
        cr_assert_eq(weights[0] < 0, method == 2);
    }
}

Test(ring_weights, triangles_without_area_leave_the_weights_usable)
{
    const struct vec3 rings[][3] = {{{1, 0, 0}, {-1, 0, 0}, {0, -1, 0}},
                                    {{1, 0, 0}, {2, 0, 0}, {-1, 1, 0}},
                                    {{1, 0, 0}, {2, 0, 0}, {3, 0, 0}}};
    for (int i = 0; i < 3 * METHODS * 2; i++) {
        double weights[3];
        weigh(weights, i / 3 % METHODS, rings[i % 3], 3, i >= 3 * METHODS);
        cr_assert(weights[0] > 0 && weights[1] > 0 && weights[2] > 0);
    }
}
