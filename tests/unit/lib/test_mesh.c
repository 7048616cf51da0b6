/* The editable mesh, and its rings. */
#include "geom/mesh.h"
#include "geom/predicates.h"
#include "geom/rings.h"

#include <criterion/criterion.h>

enum { SIDE = 8, COUNT = SIDE * SIDE, CELLS = (SIDE - 1) * (SIDE - 1), MIDDLE = 3 * SIDE + 3 };

static struct vec3 at[COUNT + 1]; /* the last is spare */
static struct vec2 flat[COUNT + 1];

/* A sheared grid, cut along the long diagonals. A hole takes the four cells around MIDDLE. */
static struct pc_mesh grid(bool has_hole)
{
    int corners[6 * CELLS], used = 0;
    for (int i = 0; i < COUNT; i++) {
        int x = i % SIDE, y = i / SIDE;
        at[i] = (struct vec3){x + 0.4 * y, y, 0};
        flat[i] = (struct vec2){at[i].x, at[i].y};
        if (x == SIDE - 1 || y == SIDE - 1 || (has_hole && x / 2 == 1 && y / 2 == 1))
            continue;
        const int cell[6] = {i, i + 1, i + SIDE + 1, i, i + SIDE + 1, i + SIDE};
        for (int k = 0; k < 6; k++)
            corners[used++] = cell[k];
    }
    return pc_mesh_from((struct pc_points){at, COUNT + 1},
                        (struct pc_triangles){corners, used / 3});
}

/* Checks the mesh's links against ones found afresh, and that it faces up. Returns its area. */
static double check(const struct pc_mesh *mesh, int loop_count)
{
    int *twins = pc_find_twins(pc_mesh_triangles(mesh), mesh->points.count), visited = 0;
    double area = 0;
    for (int h = 0; h < 3 * mesh->count; h++) {
        cr_assert(twins[h] == mesh->twins[h] && twins[h] != PC_BAD_EDGE);
        cr_assert_gt(pc_normal_at(mesh, h).z, 0);
        area += pc_normal_at(mesh, h).z / 6;
    }
    for (int point = 0; point < mesh->points.count; point++)
        for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h), visited++)
            cr_assert_eq(mesh->corners[h], point);
    cr_assert_eq(visited, 3 * mesh->count);
    struct pc_loops loops = pc_find_loops(pc_mesh_triangles(mesh), twins);
    cr_assert_eq(loops.count, loop_count);
    pc_free_loops(&loops);
    free(twins);
    return area;
}

Test(mesh, a_second_flip_undoes_the_first)
{
    struct pc_mesh mesh = grid(false);
    for (int h = 0; h < 3 * mesh.count; h++) {
        int a = mesh.corners[h], b = pc_head(&mesh, h);
        if (abs(a - b) != SIDE + 1)
            continue;
        pc_flip(&mesh, h);
        cr_assert_not(pc_has_edge(&mesh, a, b));
        cr_assert_float_eq(check(&mesh, 1), CELLS, 1e-9);
        pc_flip(&mesh, pc_previous(h));
        cr_assert(pc_has_edge(&mesh, a, b) && pc_has_edge(&mesh, b, a));
    }
    pc_free_mesh(&mesh);
}

Test(mesh, a_split_keeps_the_area_and_an_extension_adds_to_it)
{
    struct pc_mesh mesh = grid(false);
    at[COUNT] = (struct vec3){0.9, 0.3, 0};
    pc_split(&mesh, 0, COUNT);
    cr_assert_eq(mesh.count, 2 * CELLS + 2);
    cr_assert_float_eq(check(&mesh, 1), CELLS, 1e-9);
    pc_free_mesh(&mesh);

    mesh = grid(false);
    at[COUNT] = (struct vec3){1, -1, 0};
    pc_extend(&mesh, mesh.leaving[0], COUNT);
    pc_close_corner(&mesh, COUNT, 1);
    cr_assert_float_eq(check(&mesh, 1), CELLS + 1, 1e-9);
    cr_assert_not(pc_on_border(&mesh, 1));
    pc_free_mesh(&mesh);
}

Test(mesh, flips_end_at_the_delaunay_triangulation_of_a_plane)
{
    struct pc_mesh mesh = grid(false);
    pc_improve_by_flips(&mesh, NULL, NULL);
    cr_assert_float_eq(check(&mesh, 1), CELLS, 1e-9);
    for (const int *c = mesh.corners; c < mesh.corners + 3 * mesh.count; c += 3)
        for (int point = 0; point < COUNT; point++)
            cr_assert_leq(pc_in_circle(flat[c[0]], flat[c[1]], flat[c[2]], flat[point]), 0);
    pc_free_mesh(&mesh);
}

Test(mesh, flips_respect_the_parameters)
{
    struct pc_mesh mesh = grid(false);
    flat[0] = vec2_scale(flat[SIDE + 1], 0.9); /* the first cell is no longer convex */
    pc_improve_by_flips(&mesh, NULL, flat);
    cr_assert(pc_has_edge(&mesh, 0, SIDE + 1));
    cr_assert_not(pc_has_edge(&mesh, MIDDLE, MIDDLE + SIDE + 1));
    pc_free_mesh(&mesh);
}

Test(mesh, a_filling_tiles_the_hole)
{
    struct pc_mesh mesh = grid(true);
    cr_assert_float_eq(check(&mesh, 2), CELLS - 4, 1e-9);
    struct pc_ints cuts = {0};
    cr_assert(pc_plan_filling(&cuts, &mesh, MIDDLE + 1, PC_SHORT_FILLING));
    pc_fill(&mesh, &cuts);
    cr_assert_eq(mesh.count, 2 * CELLS - 2);
    cr_assert_float_eq(check(&mesh, 1), CELLS, 1e-9);
    free(cuts.items);
    pc_free_mesh(&mesh);
}

Test(rings, give_back_their_triangles)
{
    struct pc_mesh mesh = grid(true);
    struct pc_rings rings = pc_rings_of_triangles(pc_mesh_triangles(&mesh), COUNT);
    cr_assert(pc_rings_agree(rings, (struct pc_triangles){0}));
    cr_assert_eq(pc_degree(rings.graph, MIDDLE), 0);
    struct pc_triangles triangles = pc_triangles_of_rings(rings);
    struct pc_mesh again = pc_mesh_from(mesh.points, triangles);
    cr_assert_eq(again.count, mesh.count);
    check(&again, 2);
    for (int h = 0; h < 3 * mesh.count; h++)
        cr_assert(pc_has_edge(&again, mesh.corners[h], pc_head(&mesh, h)));
    for (int point = 0; point < COUNT; point++) {
        cr_assert_eq(rings.rim[point], pc_on_border(&mesh, point));
        if (rings.rim[point])
            cr_assert_eq(rings.graph.targets[rings.graph.starts[point]],
                         pc_head(&mesh, mesh.leaving[point]));
    }
    free((void *)triangles.corners);
    pc_free_mesh(&again);
    pc_free_rings(rings);
    pc_free_mesh(&mesh);
}

Test(rings, any_changed_link_or_rim_is_noticed)
{
    struct pc_mesh mesh = grid(false);
    struct pc_rings rings = pc_rings_of_triangles(pc_mesh_triangles(&mesh), COUNT);
    int *targets = (int *)rings.graph.targets;
    for (int link = 0; link < rings.graph.starts[COUNT]; link++) {
        targets[link] ^= 1;
        cr_assert_not(pc_rings_agree(rings, (struct pc_triangles){0}));
        targets[link] ^= 1;
    }
    uint8_t *rim = (uint8_t *)rings.rim;
    for (int point = 0; point < COUNT; point++) {
        rim[point] ^= 1;
        cr_assert_not(pc_rings_agree(rings, (struct pc_triangles){0}));
        rim[point] ^= 1;
    }
    pc_free_rings(rings);
    pc_free_mesh(&mesh);
}
