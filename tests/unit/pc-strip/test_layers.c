#include "../../../cmd/pc-strip/layers.h"
#include "alloc.h"
#include "sets.h"

#include <criterion/criterion.h>
#include <libqhull_r/qhull_ra.h>

/* Whether Qhull finds the points of this layer, and no others, on the hull of all from it on. */
static bool qhull_agrees(const struct vec2 *points, struct pc_loops layers, int layer)
{
    int start = layers.starts[layer], length = layers.starts[layer + 1] - start;
    int count = layers.starts[layers.count] - start;
    struct vec2 *rest = pc_alloc(count, sizeof *rest);
    for (int i = 0; i < count; i++)
        rest[i] = points[layers.points[start + i]];
    qhT state, *qh = &state;
    qh_zero(qh, stderr);
    bool agrees = qh_new_qhull(qh, 2, count, (double *)rest, False, "qhull", NULL, stderr) == 0 &&
                  qh->num_vertices == length;
    for (vertexT *vertex = qh->vertex_list; agrees && vertex->next; vertex = vertex->next)
        agrees = qh_pointid(qh, vertex->point) < length;
    int blocks = 0, bytes = 0;
    qh_freeqhull(qh, !qh_ALL);
    qh_memfreeshort(qh, &blocks, &bytes);
    free(rest);
    return agrees;
}

Test(layers, are_those_of_qhull)
{
    const int counts[] = {10, 300, 20000}; /* the last is peeled in bands */
    for (int trial = 0; trial < 6; trial++) {
        int count = counts[trial / 2];
        struct vec2 *points = make_set(trial % 2 ? NORMAL : UNIFORM, count, trial + 1);
        struct pc_loops layers = find_layers(points, count);
        cr_assert_eq(layers.starts[layers.count], count);
        for (int layer = 0; count - layers.starts[layer] >= 3; layer++)
            cr_assert(qhull_agrees(points, layers, layer), "trial %d, layer %d", trial, layer);
        pc_free_loops(&layers);
        free(points);
    }
}

Test(layers, of_a_grid_are_its_frames)
{
    enum { WIDTH = 151 };
    struct vec2 *points = make_set(GRID, WIDTH * WIDTH, 1);
    struct pc_loops layers = find_layers(points, WIDTH * WIDTH);
    cr_assert_eq(layers.count, WIDTH / 2 + 1);
    cr_assert_eq(layers.starts[layers.count], WIDTH * WIDTH);
    int misplaced = 0;
    for (int layer = 0; layer < layers.count; layer++)
        for (int i = layers.starts[layer]; i < layers.starts[layer + 1]; i++) {
            struct vec2 p = points[layers.points[i]];
            misplaced += pc_min(pc_min(p.x, p.y), WIDTH - 1 - pc_max(p.x, p.y)) != layer;
        }
    cr_assert_eq(misplaced, 0);
    pc_free_loops(&layers);
    free(points);
}

Test(layers, a_line_is_listed_there_and_back_without_its_duplicates)
{
    const struct vec2 points[] = {{0, 1}, {0, 2}, {-0.0, 1}, {0, -1}, {0, 2}};
    struct pc_loops layers = find_layers(points, 5);
    cr_assert_eq(layers.count, 1);
    cr_assert_eq(layers.starts[1], 4);
    cr_assert_arr_eq(layers.points, ((int[]){3, 0, 1, 0}), 4 * sizeof(int));
    pc_free_loops(&layers);
}
