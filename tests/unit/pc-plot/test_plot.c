#include "../../../cmd/pc-plot/font.h"
#include "../../../cmd/pc-plot/raster.h"
#include "../../../cmd/pc-plot/scale.h"

#include <criterion/criterion.h>
#include <gsl/gsl_rng.h>

Test(scale, labels_say_where_their_ticks_are)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int wrong = 0;
    for (int trial = 0; trial < 5000; trial++) {
        double width = pow(10, 40 * gsl_rng_uniform(random) - 20);
        double low = width * (gsl_rng_uniform(random) - 0.5) * pow(10, 8 * gsl_rng_uniform(random));
        struct scale scale = {low, low + width, low > 0 && trial % 2, false};
        struct ticks ticks = choose_ticks(scale, 8);
        wrong += ticks.count < 2 || ticks.count > 8;
        for (int i = 0; i < ticks.count; i++)
            wrong +=
                fabs(share_of(scale, strtod(ticks.labels[i], NULL)) - ticks.shares[i]) > 1e-5 ||
                fabs(ticks.shares[i] - 0.5) > 0.5 + 1e-5;
    }
    cr_assert_eq(wrong, 0);
    gsl_rng_free(random);
}

struct glyph_check {
    double width;
    int strokes, outside;
};

static void check_stroke(void *context, struct vec2 from, struct vec2 to)
{
    struct glyph_check *check = context;
    check->strokes++;
    check->outside += pc_min(from.x, to.x) < 0 || pc_max(from.x, to.x) > check->width ||
                      pc_min(from.y, to.y) < -0.25 || pc_max(from.y, to.y) > 0.8;
}

Test(font, every_glyph_is_drawn_within_its_own_space)
{
    for (char text[2] = "!"; text[0] <= '~'; text[0]++) {
        struct glyph_check check = {.width = text_width(text)};
        trace_text(text, check_stroke, &check);
        cr_assert(check.strokes > 0 && check.outside == 0, "%s", text);
    }
    cr_assert_eq(text_width("\xe2\x82\xac\xc3\xa9"), text_width("??"));
}

/* Samples lie exactly on many of these edges, where a careless rule leaves gaps. */
Test(raster, a_fan_of_slivers_leaves_no_gap)
{
    enum { SIDE = 40, RIM = 4 * SIDE };
    struct vec3 at[RIM + 1] = {[RIM] = {20.5, 20.5, 0}};
    int corners[RIM][3];
    for (int i = 0; i < RIM; i++) {
        double k = i % SIDE;
        at[i] = (struct vec3[]){
            {k, 0, 0}, {SIDE, k, 0}, {SIDE - k, SIDE, 0}, {0, SIDE - k, 0}}[i / SIDE];
        corners[i][0] = RIM;
        corners[i][1] = i;
        corners[i][2] = (i + 1) % RIM;
    }
    struct scene scene = {.at = at, .count = RIM + 1, .triangles = {(const int *)corners, RIM}};
    struct raster raster = rasterize(&scene, SIDE, SIDE);
    int gaps = 0;
    for (int i = 0; i < raster.width * raster.height; i++)
        gaps += raster.samples[i].thing == NOTHING;
    cr_assert_eq(gaps, 0);
    free(raster.samples);
}
