/* The search tree, and the stars that are found with it. */
#include "../../../cmd/pc-sheet/star.h"
#include "../../../cmd/pc-sheet/witnesses.h"
#include "shapes.h"

#include "geom/topology.h"

#include <criterion/criterion.h>

enum { COUNT = 2000 };

Test(tree, searches_find_what_trying_every_point_does)
{
    struct vec3 *points = draw(on_torus, COUNT, 1), *queries = draw(on_sphere, 50, 2);
    int *labels = pc_new_sets(COUNT), found[COUNT + LARGEST_LEAF];
    struct tree tree = build_tree(points, labels, COUNT);
    for (const struct vec3 *query = queries; query < queries + 50; query++) {
        int nearest = 0, within = 0;
        for (int i = 0; i < COUNT; i++) {
            double square = vec3_distance2(points[i], *query);
            nearest = square < vec3_distance2(points[nearest], *query) ? i : nearest;
            within += square <= 0.25;
        }
        cr_expect_eq(nearest_within(&tree, *query, INFINITY).point, nearest);
        cr_expect_eq(points_near(found, COUNT, &tree, (struct pc_box){*query, *query}, 0.5),
                     within);
    }
    free_tree(&tree);
    free(labels);
    free(queries);
    free(points);
}

Test(stars, on_a_sphere_they_agree_on_the_faces_of_the_convex_hull)
{
    struct vec3 *points = draw(on_sphere, COUNT, 1);
    int *labels = pc_new_sets(COUNT);
    struct tree tree = build_tree(points, labels, COUNT);
    struct star *stars = pc_alloc(COUNT, sizeof *stars);
    float radii[COUNT];
    find_stars((struct starfield){stars, radii}, &tree, 0, (int)tree.leaves.count);
    struct tally tally = compare_stars(stars, 0, COUNT);
    cr_expect_gt(tally.agreed, 0.98 * (double)tally.triangles);
    for (int a = 0; a < COUNT; a += 10)
        for (int i = 0; i < stars[a].count; i++) {
            if (!(stars[a].agreed >> i & 1))
                continue;
            struct vec3 normal =
                vec3_unit(vec3_area_normal(points[a], points[stars[a].ring[i]],
                                           points[stars[a].ring[star_after(&stars[a], i)]]));
            double height = vec3_dot(normal, points[a]);
            for (int other = 0; other < COUNT; other++) /* but for the shear that breaks ties */
                cr_assert_leq(vec3_dot(normal, points[other]) / height, 1 + 1e-4);
        }
    free(stars);
    free_tree(&tree);
    free(labels);
    free(points);
}

/* Each witness on a wide circle round an edge has a triangle, and one beyond it has none. */
Test(witnesses, the_smallest_empty_sphere_has_the_radius_of_the_formula_at_any_scale)
{
    enum { RING = 20, ALL = RING + 1 };
    const double radii[] = {0.2, 2}, scales[] = {1e-9, 1, 1e9};
    for (int k = 0; k < 6; k++) {
        double radius = radii[k % 2], scale = scales[k / 2];
        struct vec3 points[ALL + 2] = {
            [RING] = {9 * scale, 0, 0}, [ALL] = {0, 0, -scale / 2}, [ALL + 1] = {0, 0, scale / 2}};
        for (int i = 0; i < RING; i++)
            points[i] =
                vec3_scale((struct vec3){cos(2 * PC_PI * i / RING), sin(2 * PC_PI * i / RING), 0},
                           radius * scale);
        int *witnesses = pc_new_sets(ALL);
        float squares[MOST_WITNESSES];
        find_empty_spheres(squares, points, ALL, ALL + 1, witnesses, ALL, ALL);
        double circumradius = (radius * radius + 0.25) / (2 * radius);
        for (int i = 0; i < RING; i++)
            if (radius > 0.5)
                cr_expect_float_eq(sqrtf(squares[i]), circumradius, 0.02 * circumradius);
            else /* a ring that is narrower than the edge is long leaves it no triangle */
                cr_expect(!isfinite(squares[i]));
        cr_expect(!isfinite(squares[RING]));
        free(witnesses);
    }
}
