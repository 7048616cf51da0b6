#include "known.h"

#include "geom/predicates.h"

/* The centre of a closed part's cap is ringed by pinned points, and lies on their wrong side. */
static bool is_cap(const struct scan *scan, struct pc_rings rings, int point)
{
    const int *ring = rings.graph.targets + rings.graph.starts[point];
    int degree = pc_degree(rings.graph, point);
    if (degree < 3 || scan->pinned[point] || rings.rim[point])
        return false;
    for (int i = 0; i < degree; i++)
        if (!scan->pinned[ring[i]] || rings.rim[ring[i]])
            return false;
    return pc_orient(scan->parameters[point], scan->parameters[ring[0]],
                     scan->parameters[ring[1]]) < 0;
}

/* Marks the centres of caps. False if some pinned point is neither around one nor in a whole rim.
 */
static bool explain_pins(bool *is_centre, const struct scan *scan, struct pc_rings rings)
{
    struct pc_graph graph = rings.graph;
    for (int point = 0; point < graph.count; point++) {
        if (!scan->pinned[point] || pc_degree(graph, point) == 1)
            continue;
        bool explained = rings.rim[point] && pc_degree(graph, point) &&
                         scan->pinned[graph.targets[graph.starts[point]]];
        for (int link = graph.starts[point]; !rings.rim[point] && link < graph.starts[point + 1];
             link++) {
            int centre = graph.targets[link];
            is_centre[centre] = is_centre[centre] || is_cap(scan, rings, centre);
            explained |= is_centre[centre];
        }
        if (!explained)
            return false;
    }
    return true;
}

/* A stage may have made strays of points that still have rings. */
static bool uses_strays(const struct scan *scan, struct pc_rings rings)
{
    for (int point = 0; scan->parts && point < rings.graph.count; point++)
        if (scan->parts[point] < 0 && pc_ring_triangles(rings, point))
            return true;
    return false;
}

bool take_known(struct pc_ints *sheet, struct pc_ints *caps, const struct scan *scan,
                struct pc_rings rings)
{
    bool *is_centre = pc_alloc_zeroed(rings.graph.count, sizeof *is_centre);
    bool is_known = pc_rings_agree(rings, (struct pc_triangles){0}) && !uses_strays(scan, rings) &&
                    (!scan->pinned || explain_pins(is_centre, scan, rings));
    if (is_known) {
        struct pc_triangles all = pc_triangles_of_rings(rings);
        *sheet = (struct pc_ints){(int *)all.corners, 0, 3 * (int64_t)all.count};
        for (const int *c = all.corners; c < all.corners + 3 * all.count; c += 3) {
            struct pc_ints *list =
                (is_centre[c[0]] | is_centre[c[1]] | is_centre[c[2]]) ? caps : sheet;
            for (int i = 0; i < 3; i++)
                pc_push(list, c[i]);
        }
    }
    free(is_centre);
    return is_known;
}
