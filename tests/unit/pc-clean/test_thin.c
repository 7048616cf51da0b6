#include "../../../cmd/pc-clean/thin.h"

#include <criterion/criterion.h>
#include <gsl/gsl_rng.h>

enum { COUNT = 600, DIMENSION = 4 };

static struct pc_coordinates scatter(double scale, double offset)
{
    static double at[COUNT * DIMENSION];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < COUNT * DIMENSION; i++)
        at[i] = offset + scale * gsl_rng_uniform(random);
    gsl_rng_free(random);
    return (struct pc_coordinates){at, COUNT, DIMENSION};
}

static int count_and_free(bool *kept)
{
    int count = 0;
    for (int i = 0; i < COUNT; i++)
        count += kept[i];
    free(kept);
    return count;
}

Test(thin, a_point_is_kept_exactly_if_no_other_kept_point_is_near)
{
    const double poses[][2] = {{1, 0}, {1e-6, 0}, {1e6, -1e6}, {1, 5e6}};
    for (int pose = 0; pose < 4; pose++) {
        struct pc_coordinates points = scatter(poses[pose][0], poses[pose][1]);
        double spacing = 0.2 * poses[pose][0];
        bool *kept = thin_to_spacing(points, spacing);
        for (int i = 0; i < COUNT; i++) {
            bool crowded = false;
            for (int j = 0; j < COUNT; j++)
                crowded |= j != i && kept[j] && pc_distance(points, i, j) < spacing;
            cr_assert_neq(kept[i], crowded);
        }
        free(kept);
    }
}

Test(thin, extreme_spacings_keep_all_or_one)
{
    cr_expect_eq(count_and_free(thin_to_spacing(scatter(1, 0), 1e-300)), COUNT);
    cr_expect_eq(count_and_free(thin_to_spacing(scatter(1, 0), 1.7e308)), 1);
}

Test(thin, the_count_is_exact)
{
    const int counts[] = {1, 2, 37, COUNT / 2, COUNT - 1, COUNT};
    for (int i = 0; i < 6; i++)
        cr_expect_eq(count_and_free(thin_to_count(scatter(1, 0), counts[i])), counts[i]);
    cr_expect_eq(count_and_free(thin_to_count(scatter(1, 0), 2 * COUNT)), COUNT);
}
