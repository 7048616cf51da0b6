#include "planar.h"

#include "order.h"

/* Adds the triangles of the points in `rows`, which rise. */
static bool triangulate_rows(struct pc_ints *corners, const struct vec2 *parameters,
                             const int *rows, int count, engine *triangulate)
{
    struct vec2 *own = pc_alloc(count, sizeof *own);
    for (int i = 0; i < count; i++)
        own[i] = parameters[rows[i]];
    struct pc_distinct sites =
        pc_find_distinct((struct pc_coordinates){(const double *)own, count, 2});
    struct pc_mesh mesh = pc_empty_mesh((struct pc_points){NULL, sites.points.count});
    bool done = triangulate(&mesh, (const struct vec2 *)sites.points.at);
    for (int h = 0; h < 3 * mesh.count; h++)
        pc_push(corners, rows[sites.rows[mesh.corners[h]]]);
    pc_free_mesh(&mesh);
    pc_free_distinct(&sites);
    free(own);
    return done;
}

struct pc_triangles triangulate_parts(const struct vec2 *parameters, const int *parts, int count,
                                      engine *triangulate)
{
    uint64_t *keys = pc_alloc(count, sizeof *keys);
    int *rows = pc_alloc(count, sizeof *rows), total = 0;
    for (int row = 0; row < count; row++)
        if (!parts || parts[row] >= 0) {
            keys[total] = parts ? (uint64_t)parts[row] : 0;
            rows[total++] = row;
        }
    pc_sort_by_key(keys, rows, total);
    struct pc_ints corners = {0};
    bool done = true;
    for (int first = 0, end = 0; done && first < total; first = end) {
        while (end < total && keys[end] == keys[first])
            end++;
        done = triangulate_rows(&corners, parameters, rows + first, end - first, triangulate);
    }
    free(rows);
    free(keys);
    return (struct pc_triangles){corners.items, done ? (int)(corners.count / 3) : -1};
}
