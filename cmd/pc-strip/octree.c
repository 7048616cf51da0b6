/* Onion peeling in space (Jenke, Hast and Seipel, "On the quality of point set triangulations based
 * on convex hulls", section 4 and figure 9). */
#include "octree.h"

#include "facing.h"
#include "onion.h"
#include "order.h"

/* Points whose second variance is below this share of the first are on a line but for rounding. */
static const double line_share = 1e-12;

/* The points that take part, in spatial order. */
static struct pc_ints choose_points(struct pc_points points, const int *parts)
{
    int *order = pc_spatial_order(pc_as_coordinates(points));
    int *firsts = pc_first_equals(pc_as_coordinates(points), order);
    struct pc_ints chosen = {0};
    for (int i = 0; i < points.count; i++)
        if (firsts[order[i]] == order[i] && (!parts || parts[order[i]] >= 0))
            pc_push(&chosen, order[i]);
    free(firsts);
    free(order);
    return chosen;
}

static struct strips peel_leaf(const struct leaf *leaf, const struct vec3 *points)
{
    struct strips strips = {0};
    if (leaf->plane.variances[1] <= line_share * leaf->plane.variances[0])
        return strips;
    struct vec2 *projected = pc_alloc(leaf->points.count, sizeof *projected);
    for (int64_t i = 0; i < leaf->points.count; i++)
        projected[i] = pc_project(&leaf->plane, points[leaf->points.items[i]]);
    add_onion(&strips, projected, leaf->points.items, (int)leaf->points.count);
    free(projected);
    return strips;
}

static struct strips peel_leaves(struct leaves leaves, const struct vec3 *points, const int *names)
{
    struct strips *each = pc_alloc(leaves.count, sizeof *each), all = {0};
#pragma omp parallel for schedule(dynamic)
    for (int64_t i = 0; i < leaves.count; i++)
        each[i] = peel_leaf(&leaves.at[i], points);
    for (int64_t i = 0; i < leaves.count; i++) {
        add_strips(&all, &each[i], names);
        free(each[i].indices.items);
    }
    free(each);
    return all;
}

struct strips peel_octree(struct pc_points points, const int *parts, int depth)
{
    struct pc_ints names = choose_points(points, parts);
    if (names.count == 0)
        return (struct strips){0};
    struct vec3 *chosen = pc_alloc(names.count, sizeof *chosen);
    for (int64_t i = 0; i < names.count; i++)
        chosen[i] = points.at[names.items[i]];
    struct pc_points cloud = {chosen, (int)names.count};

    struct nearby nearby = find_nearby(cloud);
    struct leaves leaves = find_leaves(cloud, nearby, depth);
    free(nearby.points);
    orient_leaves(leaves, cloud.count);
    struct strips strips = peel_leaves(leaves, chosen, names.items);
    free_leaves(&leaves);
    free(chosen);
    free(names.items);
    return strips;
}
