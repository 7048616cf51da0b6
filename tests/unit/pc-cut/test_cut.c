#include "../../../cmd/pc-cut/fairing.h"
#include "../../../cmd/pc-cut/handles.h"
#include "../../../cmd/pc-cut/network.h"
#include "../../../cmd/pc-cut/relax.h"

#include <criterion/criterion.h>

enum { SIDE = 41 };

typedef struct vec3 shape(double s, double t);

/* A grid over s and t from -1 to 1. A closed one joins its opposite sides. */
static struct surface make_grid(shape *place, bool is_closed)
{
    static struct vec3 at[SIDE * SIDE];
    struct pc_ints corners = {0};
    int cells = is_closed ? SIDE : SIDE - 1;
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            at[SIDE * i + j] = place(2.0 * j / cells - 1, 2.0 * i / cells - 1);
            int low = SIDE * i, high = SIDE * ((i + 1) % SIDE), right = (j + 1) % SIDE;
            const int cell[6] = {low + j, low + right,  high + right,
                                 low + j, high + right, high + j};
            for (int k = 0; k < 6 && i < cells && j < cells; k++)
                pc_push(&corners, cell[k]);
        }
    struct surface surface;
    cr_assert_eq(make_surface(&surface, (struct pc_points){at, SIDE * SIDE},
                              (struct pc_triangles){corners.items, (int)corners.count / 3}),
                 -1);
    free(corners.items);
    return surface;
}

static struct vec3 plane(double s, double t)
{
    return (struct vec3){s, t, 0};
}

static struct vec3 torus(double s, double t)
{
    double radius = 2 + cos(PC_PI * t);
    return (struct vec3){radius * cos(PC_PI * s), radius * sin(PC_PI * s), sin(PC_PI * t)};
}

/* A band along the equator of the unit sphere, 0.4 wide. */
static struct vec3 band(double s, double t)
{
    return (struct vec3){cos(s) * cos(t / 5), sin(s) * cos(t / 5), sin(t / 5)};
}

Test(levels, keep_the_handle_and_the_area)
{
    struct surface surface = make_grid(torus, true);
    struct levels levels = make_levels(&surface.mesh, 200);
    cr_assert_leq(level_size(&levels, levels.count - 1), 220);
    for (int i = 0; i < levels.count; i++) {
        const struct pc_mesh *mesh = &levels.items[i].surface.mesh;
        cr_assert_eq(mesh->count, 2 * mesh->points.count);
        cr_assert_float_eq(mesh_area(mesh) / mesh_area(&surface.mesh), 1, 0.05);
        cr_assert_eq(vec3_distance(mesh->points.at[7], surface.at[lift_point(&levels, 7, i, -1)]),
                     0);
    }
    free_levels(&levels);
    free_surface(&surface);
}

Test(handles, a_torus_becomes_one_disc_by_about_its_shortest_loops)
{
    struct surface surface = make_grid(torus, true);
    for (int is_open = 0; is_open < 2; is_open++) {
        if (is_open)
            open_handles(&surface, INFINITY);
        struct opening opening = open_seams(&surface);
        cr_assert_eq(has_obstacle(&opening), !is_open);
        cr_assert_eq(opening.piece_count, 1);
        free_opening(&opening);
    }
    cr_assert_lt(seam_length(&surface), 1.05 * 4 * PC_PI);
    free_surface(&surface);
}

/* A strip of width w and curvature 1 is shrunk by w^2 / 24 along its middle. */
Test(plate, foresees_the_strain_of_a_band)
{
    struct surface surface = make_grid(band, false);
    struct levels levels = make_levels(&surface.mesh, SIDE * SIDE);
    struct plate plate = open_plate(&levels.items[0]);
    bend_plate(&plate, NULL, 0);
    for (int i = 0; i < SIDE * SIDE; i++)
        if (lift_point(&levels, i, 0, -1) == SIDE * SIDE / 2)
            cr_assert_float_eq(plate.strains[i], 0.4 * 0.4 / 24, 2e-4);
    close_plate(&plate);
    free_levels(&levels);
    free_surface(&surface);
}

Test(relax, a_seam_along_a_band_moves_to_its_middle)
{
    struct surface surface = make_grid(band, false);
    for (int point = 10 * SIDE; point + 1 < 11 * SIDE; point++)
        set_seam(&surface, find_edge(&surface.mesh, point, point + 1), true);
    double creases[SIDE * SIDE] = {0};
    struct level level = {.surface = surface, .creases = creases};
    struct plate plate = open_plate(&level);
    struct network network = network_of(&surface);
    for (int step = 0; step < 20; step++) {
        support_plate(&plate, &network);
        relax_network(&network, &plate, 1e-6, 1);
    }
    cr_assert_float_eq(network_length(&network), 2, 0.05);
    for (int i = 0; i < network.count; i++)
        if (fabs(network.nodes[i].place.at.y) < 0.5)
            cr_assert_lt(fabs(network.nodes[i].place.at.z), 0.01);
    free(network.nodes);
    close_plate(&plate);
    free_surface(&surface);
}

Test(fairing, a_staircase_becomes_a_straight_line)
{
    struct surface surface = make_grid(plane, false);
    int point = 30 * SIDE;
    for (int step = 0; step < 60; step++) {
        int next = step % 3 == 1 ? point - SIDE : point + 1;
        set_seam(&surface, find_edge(&surface.mesh, point, next), true);
        point = next;
    }
    cr_assert_float_eq(seam_length(&surface), 3, 1e-9);
    fair_seams(&surface, NULL, 0);
    cr_assert_float_eq(seam_length(&surface), sqrt(5), 0.03);
    cr_assert_float_eq(mesh_area(&surface.mesh), 4, 1e-9);
    struct opening opening = open_seams(&surface);
    cr_assert_eq(opening.piece_count, 2);
    free_opening(&opening);
    free_surface(&surface);
}
