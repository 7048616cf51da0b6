#include "nearby.h"

static const double rounding_room = 1.02; /* for floats, and for the stars' shear */

static float reach_of(const struct pc_mesh *mesh, int point)
{
    const struct vec3 *at = mesh->points.at;
    double square = 0;
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
        square = pc_max(square, pc_max(vec3_distance2(at[point], at[pc_head(mesh, h)]),
                                       vec3_distance2(at[point], at[pc_apex(mesh, h)])));
    return (float)(rounding_room * sqrt(square));
}

struct locator make_locator(const struct pc_mesh *mesh, const struct survey *survey,
                            const bool *is_grown)
{
    const struct tree *tree = &survey->tree;
    struct locator locator = {mesh, tree, pc_alloc(tree->nodes[0].count, sizeof(float)),
                              pc_alloc(tree->node_count, sizeof(float))};
#pragma omp parallel for schedule(dynamic, 256)
    for (int64_t i = 0; i < tree->leaves.count; i++) {
        const struct node *leaf = &tree->nodes[tree->leaves.items[i]];
        float most = 0;
        for (int point = leaf->first; point < leaf->first + leaf->count; point++) {
            float reach = !is_grown[point]
                              ? (float)(rounding_room * longest_edge) * survey->sizes[point]
                              : reach_of(mesh, point);
            locator.reaches[point] = reach;
            most = reach > most ? reach : most;
        }
        locator.node_reaches[tree->leaves.items[i]] = most;
    }
    for (int i = tree->node_count - 1; i >= 0; i--)
        if (tree->nodes[i].count > LARGEST_LEAF)
            locator.node_reaches[i] =
                fmaxf(locator.node_reaches[i + 1], locator.node_reaches[tree->nodes[i + 1].after]);
    return locator;
}

void free_locator(struct locator *locator)
{
    free(locator->reaches);
    free(locator->node_reaches);
}

void note_edges(struct locator *locator, int point)
{
    const struct node *nodes = locator->tree->nodes;
    if (point >= nodes[0].count)
        return;
    float reach = locator->reaches[point] = reach_of(locator->mesh, point);
    for (int i = 0;;
         i = point < nodes[i + 1].first + nodes[i + 1].count ? i + 1 : nodes[i + 1].after) {
        locator->node_reaches[i] = fmaxf(locator->node_reaches[i], reach);
        if (nodes[i].count <= LARGEST_LEAF)
            return;
    }
}

/* Each triangle is found through its lowest corner. */
static void add_fan(struct nearby *nearby, const struct pc_mesh *mesh, int point,
                    const struct pc_box *box)
{
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
        if (pc_head(mesh, h) < point || pc_apex(mesh, h) < point)
            continue;
        struct candidate own = {box_of_triangle(mesh->points.at, mesh->corners + h - h % 3), h / 3,
                                -1};
        if (!boxes_meet(&own.box, box))
            continue;
        nearby->items = pc_reserve(nearby->items, &nearby->capacity, nearby->count + 1, sizeof own);
        nearby->items[nearby->count++] = own;
    }
}

void find_nearby(struct nearby *nearby, const struct locator *locator, struct pc_box box)
{
    const struct tree *tree = locator->tree;
    nearby->count = 0;
    for (int i = 0; i < tree->node_count;) {
        const struct node *node = &tree->nodes[i];
        double reach = locator->node_reaches[i];
        if (gap2(&box, node->box.low, node->box.high) > reach * reach) {
            i = node->after;
            continue;
        }
        if (node->after != ++i)
            continue;
        for (int point = node->first; point < node->first + node->count; point++) {
            reach = locator->reaches[point];
            if (gap2(&box, tree->points[point], tree->points[point]) <= reach * reach)
                add_fan(nearby, locator->mesh, point, &box);
        }
    }
}
