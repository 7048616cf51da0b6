#include "../../../cmd/pc-write/print.h"
#include "../../../cmd/pc-write/shell.h"

#include <criterion/criterion.h>
#include <gsl/gsl_rng.h>

Test(print, reals_for_cad_always_have_a_point)
{
    cr_assert_str_eq(fortran_real(-12).text, "-12.");
    cr_assert_str_eq(fortran_real(0.25).text, "0.25");
    cr_assert_str_eq(fortran_real(1e-20).text, "1.E-20");
    cr_assert_str_eq(fortran_real(1.5e20).text, "1.5E+20");
}

static struct pc_patch rectangle(double left, double right, double bottom, double top)
{
    struct pc_patch patch = pc_new_patch(PC_ORDER, PC_ORDER);
    for (int i = 0; i < 2 * PC_ORDER; i++) {
        patch.s.at[i] = i < PC_ORDER ? left : right;
        patch.t.at[i] = i < PC_ORDER ? bottom : top;
    }
    return patch;
}

/* The unit square, with leaves split in four at random until there are `count`. */
static struct pc_patches random_quadtree(int count)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    struct pc_patches patches = {calloc((size_t)count, sizeof(struct pc_patch)), 1};
    patches.at[0] = rectangle(0, 1, 0, 1);
    while (patches.count + 3 <= count) {
        struct pc_patch *leaf = patches.at + gsl_rng_uniform_int(random, (size_t)patches.count);
        double s = pc_first_knot(leaf->s), t = pc_first_knot(leaf->t);
        double half = (pc_last_knot(leaf->s) - s) / 2;
        pc_free_patch(leaf);
        for (int k = 0; k < 4; k++) {
            double left = k % 2 ? s + half : s, bottom = k >= 2 ? t + half : t;
            *(k ? &patches.at[patches.count++] : leaf) =
                rectangle(left, left + half, bottom, bottom + half);
        }
    }
    gsl_rng_free(random);
    return patches;
}

Test(shell, a_quadtree_becomes_a_disc_whose_bounds_are_closed)
{
    struct pc_patches patches = random_quadtree(301);
    struct shell shell = sew_patches(patches);
    cr_assert_eq(shell.vertex_count - shell.edge_count + patches.count, 1);
    double free_length = 0;
    for (const struct shell_edge *e = shell.edges; e < shell.edges + shell.edge_count; e++)
        if (e->left < 0 || e->right < 0)
            free_length += vec2_length(
                vec2_sub(shell.vertices[e->to].parameters, shell.vertices[e->from].parameters));
    cr_assert_eq(free_length, 4);
    for (int p = 0; p < patches.count; p++)
        for (int i = shell.starts[p], before = shell.starts[p + 1] - 1; i < shell.starts[p + 1];
             before = i++) {
            struct shell_edge a = shell.edges[shell.bounds[before]],
                              b = shell.edges[shell.bounds[i]];
            cr_assert_eq(a.left == p ? a.to : a.from, b.left == p ? b.from : b.to);
        }
    free_shell(&shell);
    pc_free_patches(&patches);
}
