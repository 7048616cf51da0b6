#include "surface/folds.h"
#include "surface/net.h"
#include "surface/surface.h"

#include <criterion/criterion.h>

enum { SIZE = 8, ACROSS = 30, SAMPLES = ACROSS * ACROSS };

typedef struct vec3 shape(struct vec2 at);

static struct vec3 plane(struct vec2 at)
{
    return (struct vec3){9 * at.x + at.y, 2 * at.y, 1 - at.x};
}

static struct vec3 trough(struct vec2 at)
{
    return (struct vec3){at.x, at.y, 20 * (at.x - 0.5) * (at.x - 0.5)};
}

/* Flat, and it turns back where s is 0.55. */
static struct vec3 pleat(struct vec2 at)
{
    return (struct vec3){(at.x - 0.55) * (at.x - 0.55), at.y, 0};
}

/* Fits to samples that leave out a disc in the middle. */
static struct pc_surface fit(shape *point_at, double hole)
{
    static struct vec3 points[SAMPLES];
    static struct vec2 parameters[SAMPLES];
    int count = 0;
    for (int j = 0; j < ACROSS; j++)
        for (int i = 0; i < ACROSS; i++) {
            parameters[count] = (struct vec2){i / (ACROSS - 1.0), j / (ACROSS - 1.0)};
            points[count] = point_at(parameters[count]);
            count += hypot(parameters[count].x - 0.5, parameters[count].y - 0.5) >= hole;
        }
    struct pc_patch patch = pc_new_patch(SIZE, SIZE + 1);
    pc_space_knots(patch.s, 0, 1);
    pc_space_knots(patch.t, 0, 1);
    struct pc_samples samples = {points, parameters, count, 1};
    cr_assert(pc_fit_net(&patch, samples, (struct pc_fairing){0}));
    cr_assert(pc_fit_net(&patch, samples, (struct pc_fairing){.like = &patch}));
    return pc_new_surface(patch);
}

Test(surface, a_plane_is_continued_exactly_across_a_hole)
{
    struct pc_surface surface = fit(plane, 0.45);
    for (int i = 0; i <= 10; i++) {
        struct vec2 at = {i / 10.0, 0.4};
        cr_assert_lt(vec3_distance(pc_patch_point(surface.patches.at, at), plane(at)), 1e-9);
    }
    pc_free_surface(&surface);
}

Test(surface, a_foot_undoes_a_step_along_the_normal)
{
    struct pc_surface surface = fit(trough, 0);
    for (int i = 1; i < 10; i++) {
        struct vec2 at = {i / 10.0, 1 - i / 10.0};
        struct pc_jet jet = pc_patch_jet(surface.patches.at, at);
        struct vec3 offset = vec3_scale(vec3_unit(vec3_cross(jet.s, jet.t)), -0.05);
        struct pc_foot foot =
            pc_find_foot(&surface, vec3_add(jet.at, offset), (struct vec2){at.x + 0.03, 0.5});
        cr_assert_lt(vec2_length(vec2_sub(foot.at, at)), 1e-4);
        cr_assert_float_eq(vec3_length(foot.offset), 0.05, 1e-6);
    }
    pc_free_surface(&surface);
}

Test(surface, a_pleat_is_a_fold_and_a_tight_bend_is_not)
{
    struct pc_surface bent = fit(trough, 0), pleated = fit(pleat, 0);
    struct pc_folds folds = pc_find_folds(pleated.patches, PC_CUSP);
    cr_assert_eq(pc_find_folds(bent.patches, PC_CUSP).count, 0);
    cr_assert_gt(folds.count, 0);
    for (int k = 0; k < folds.count; k++)
        cr_assert_float_eq(folds.at[k].x, 0.55, 0.01);
    free(folds.at);
    pc_free_surface(&bent);
    pc_free_surface(&pleated);
}
