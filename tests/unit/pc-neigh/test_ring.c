#include "../../../cmd/pc-neigh/ring.h"

#include "geom/rings.h"

#include <criterion/criterion.h>

enum { SIDES = 7, COUNT = 1 + 2 * SIDES };

/* A centre inside two regular polygons, in a slanted plane far from the origin. */
static enum ring_status ring_of_polygons(int *ring, int *degree, int sides_kept, double radius)
{
    struct vec3 points[COUNT] = {{1e5, 2e5, 3e5}};
    int ball[COUNT] = {0}, count = 1;
    for (int size = 1; size <= 2; size++)
        for (int i = 0; i < sides_kept; i++, count++) {
            double u = size * cos(2 * PC_PI * i / SIDES), v = size * sin(2 * PC_PI * i / SIDES);
            points[count] = vec3_add(points[0], (struct vec3){0.6 * u, v, 0.8 * u});
            ball[count] = count;
        }
    struct ring_finder *finder = new_ring_finder(COUNT);
    enum ring_status status = find_ring(ring, degree, finder, points, ball, count, radius);
    free_ring_finder(finder);
    return status;
}

Test(ring, is_the_inner_polygon_in_order)
{
    int ring[COUNT], degree = 0;
    cr_assert_eq(ring_of_polygons(ring, &degree, SIDES, 2), RING_CLOSED);
    cr_assert_eq(degree, SIDES);
    int step = (ring[1] - ring[0] + SIDES) % SIDES;
    cr_assert(step == 1 || step == SIDES - 1);
    for (int i = 0; i < SIDES; i++)
        cr_assert_eq(ring[(i + 1) % SIDES], 1 + (ring[i] - 1 + step) % SIDES);
}

Test(ring, is_open_on_the_hull_and_where_its_circles_leave_the_ball)
{
    int ring[COUNT], degree = 0;
    cr_assert_eq(ring_of_polygons(ring, &degree, 4, 2), RING_OPEN);
    cr_assert_eq(degree, 4);
    cr_assert_eq(ring[0] * ring[3], 1 * 4);
    double diameter = 1 / cos(PC_PI / SIDES);
    cr_assert_eq(ring_of_polygons(ring, &degree, SIDES, 1.01 * diameter), RING_CLOSED);
    cr_assert_eq(ring_of_polygons(ring, &degree, SIDES, 0.99 * diameter), RING_OPEN);
    cr_assert_eq(ring_of_polygons(ring, &degree, 1, 2), RING_NO_PLANE);
}

Test(mesh_rings, describe_their_own_triangles_and_no_others)
{
    enum { SPOKES = 300 };
    int corners[3 * SPOKES];
    for (int i = 0; i < SPOKES; i++) {
        int *triangle = corners + 3 * (i * 7 % SPOKES);
        triangle[i % 3] = 0;
        triangle[(i + 1) % 3] = 1 + i;
        triangle[(i + 2) % 3] = 1 + (i + 1) % SPOKES;
    }
    struct pc_rings rings =
        pc_rings_of_triangles((struct pc_triangles){corners, SPOKES}, SPOKES + 2);
    cr_assert(!rings.rim[0] && rings.rim[1] && pc_degree(rings.graph, SPOKES + 1) == 0);
    cr_assert(pc_rings_agree(rings, (struct pc_triangles){0}));
    cr_assert(pc_rings_agree(rings, (struct pc_triangles){corners, SPOKES}));
    cr_assert(!pc_rings_agree(rings, (struct pc_triangles){corners, SPOKES - 1}));
    pc_free_rings(rings);
}

Test(mesh_rings, list_each_neighbour_once_where_fans_meet_and_then_do_not_agree)
{
    const int corners[] = {0, 1, 2, 0, 3, 4, 0, 1, 5};
    for (int count = 2; count <= 3; count++) {
        struct pc_rings rings = pc_rings_of_triangles((struct pc_triangles){corners, count}, 6);
        cr_assert(rings.rim[0] && pc_degree(rings.graph, 0) == count + 2);
        cr_assert(!pc_rings_agree(rings, (struct pc_triangles){corners, count}));
        pc_free_rings(rings);
    }
}
