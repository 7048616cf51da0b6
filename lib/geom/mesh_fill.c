/* Fills a loop of the border by cutting off its corners, the cheapest first. The cuts are planned
 * on a copy of the loop, so that they can be judged before they are made. */
#include "heap.h"
#include "mesh.h"

struct corner {
    int point, before, after; /* the last two are places in the loop */
    struct vec3 normal;       /* of the triangle behind the side that leaves this corner */
    double cost;              /* infinite if it cannot be cut */
};

struct plan {
    const struct pc_mesh *mesh;
    struct corner *corners;
    struct pc_heap heap;
    double fold_cost;
};

static struct vec3 cut_normal(const struct plan *plan, const struct corner *corner)
{
    const struct vec3 *at = plan->mesh->points.at;
    return vec3_unit(vec3_area_normal(at[corner->point], at[plan->corners[corner->before].point],
                                      at[plan->corners[corner->after].point]));
}

static void price(struct plan *plan, int place)
{
    struct corner *corner = &plan->corners[place];
    const struct corner *before = &plan->corners[corner->before];
    int a = before->point, b = plan->corners[corner->after].point;
    double length = vec3_distance(plan->mesh->points.at[a], plan->mesh->points.at[b]);
    corner->cost = INFINITY;
    if (pc_has_edge(plan->mesh, a, b))
        return;
    struct vec3 normal = cut_normal(plan, corner);
    double fold = (2 - vec3_dot(normal, before->normal) - vec3_dot(normal, corner->normal)) / 4;
    corner->cost = length * (1 + plan->fold_cost * fold * fold);
    pc_heap_push(&plan->heap, place, corner->cost);
}

static void list_cut(struct pc_ints *cuts, const struct corner *corners, int place)
{
    pc_push(cuts, corners[corners[place].before].point);
    pc_push(cuts, corners[place].point);
    pc_push(cuts, corners[corners[place].after].point);
}

/* False if it gets stuck. */
static bool plan_cuts(struct pc_ints *cuts, struct plan *plan, int size)
{
    struct corner *corners = plan->corners;
    int place = 0;
    for (int i = 0; i < size; i++)
        price(plan, i);
    while (size > 3 && plan->heap.count) {
        struct pc_heap_entry cheapest = pc_heap_pop(&plan->heap);
        struct corner *cut = &corners[cheapest.item];
        if (cheapest.cost != cut->cost)
            continue;
        list_cut(cuts, corners, cheapest.item);
        place = cut->before;
        corners[place].normal = cut_normal(plan, cut);
        corners[place].after = cut->after;
        corners[cut->after].before = place;
        cut->cost = INFINITY;
        price(plan, place);
        price(plan, cut->after);
        size--;
    }
    list_cut(cuts, corners, place);
    return size == 3;
}

bool pc_plan_filling(struct pc_ints *cuts, const struct pc_mesh *mesh, int point, int fold_cost)
{
    int size = 1;
    for (int p = point; (p = pc_head(mesh, mesh->leaving[p])) != point;)
        size++;
    struct plan plan = {mesh, pc_alloc(size, sizeof *plan.corners), {0}, fold_cost};
    for (int i = 0, p = point; i < size; i++, p = pc_head(mesh, mesh->leaving[p]))
        plan.corners[i] = (struct corner){p, (i + size - 1) % size, (i + 1) % size,
                                          vec3_unit(pc_normal_at(mesh, mesh->leaving[p])), 0};
    int64_t before = cuts->count;
    bool fills = plan_cuts(cuts, &plan, size);
    cuts->count = fills ? cuts->count : before;
    free(plan.heap.entries);
    free(plan.corners);
    return fills;
}

void pc_fill(struct pc_mesh *mesh, struct pc_ints *cuts)
{
    for (int64_t i = 0; i < cuts->count; i += 3)
        pc_close_corner(mesh, cuts->items[i], cuts->items[i + 1]);
    cuts->count = 0;
}
