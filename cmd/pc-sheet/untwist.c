/* Growth that passes a neck too thin for its samples may come out inside out, and the mesh must
 * then cross itself at the neck. Turning the limb over, with two points of the neck exchanged,
 * undoes that.
 */
#include "edits.h"
#include "repair.h"

/* In triangles. Flips turn a smaller limb as well, and a larger one is grown from its own seed. */
enum { LEAST_LIMB = 8, LARGEST_LIMB = 4096 };

static bool is_in_neck(const int neck[3], int point)
{
    return point == neck[0] || point == neck[1] || point == neck[2];
}

/* Lists the triangles on the left of a cycle of three edges. False if there are more than `most`,
 * as when the cycle goes round a handle. */
static bool list_limb(struct pc_ints *limb, bool *is_listed, const struct pc_mesh *mesh,
                      const int neck[3], int most)
{
    limb->count = 0;
    int first = half_edge_between(mesh, neck[0], neck[1]),
        behind = half_edge_between(mesh, neck[1], neck[0]);
    if (first < 0 || behind < 0)
        return false;
    pc_push(limb, first / 3);
    is_listed[first / 3] = true;
    for (int64_t i = 0; i < limb->count && limb->count <= most; i++)
        for (int h = 3 * limb->items[i]; h < 3 * limb->items[i] + 3; h++) {
            int twin = mesh->twins[h];
            if (twin < 0 || is_listed[twin / 3] ||
                (is_in_neck(neck, mesh->corners[h]) && is_in_neck(neck, mesh->corners[twin])))
                continue;
            is_listed[twin / 3] = true;
            pc_push(limb, twin / 3);
        }
    bool is_limb = limb->count <= most && !is_listed[behind / 3];
    for (int64_t i = 0; i < limb->count; i++)
        is_listed[limb->items[i]] = false;
    return is_limb;
}

/* Lists the smaller side of a neck, in time that is bounded by its size, and makes that its left.
 */
static bool find_limb(struct pc_ints *limb, struct repair *repair, int neck[3])
{
    for (int most = LEAST_LIMB; most <= LARGEST_LIMB; most *= 2)
        for (int side = 0; side < 2; side++) {
            bool is_limb = list_limb(limb, repair->is_listed, repair->mesh, neck, most);
            repair->work_left -= limb->count;
            if (is_limb)
                return true;
            int second = neck[1];
            neck[1] = neck[2];
            neck[2] = second;
        }
    return false;
}

static int swapped(int point, int a, int b)
{
    return point == a ? b : point == b ? a : point;
}

/* Plans to exchange two points of the neck in the limb's triangles. */
static bool plan_swap(struct change *change, const struct pc_mesh *mesh, struct pc_ints limb,
                      const int neck[3], int a, int b)
{
    change->count = change->old_count = 0;
    for (int64_t i = 0; i < limb.count; i++) {
        const int *c = mesh->corners + 3 * limb.items[i];
        if (!is_in_neck(neck, c[0]) && !is_in_neck(neck, c[1]) && !is_in_neck(neck, c[2]))
            continue;
        if (change->count == MOST_FAN)
            return false;
        change->old[change->old_count++] = limb.items[i];
        add_new(change, swapped(c[1], a, b), swapped(c[0], a, b), swapped(c[2], a, b));
    }
    return true;
}

static void turn_limb(struct pc_mesh *mesh, struct pc_ints limb, const int neck[3], int a, int b)
{
    int outer[3];
    for (int i = 0; i < 3; i++)
        outer[i] = half_edge_between(mesh, neck[(i + 1) % 3], neck[i]);
    for (int64_t i = 0; i < limb.count; i++) {
        turn_triangle(mesh, limb.items[i]);
        for (int *c = mesh->corners + 3 * limb.items[i], k = 0; k < 3; k++)
            c[k] = swapped(c[k], a, b);
    }
    for (int64_t i = 0; i < 3 * limb.count; i++)
        for (int k = 0, h = 3 * limb.items[i / 3] + (int)(i % 3); k < 3; k++)
            if (mesh->corners[h] == neck[k] && pc_head(mesh, h) == neck[(k + 1) % 3]) {
                mesh->twins[h] = outer[k];
                mesh->twins[outer[k]] = mesh->leaving[neck[k]] = h;
            }
}

static bool untwist_limb(struct repair *repair, struct pc_ints limb, const int neck[3])
{
    struct pc_mesh *mesh = repair->mesh;
    struct change change;
    if (limb.count < LEAST_LIMB || !plan_swap(&change, mesh, limb, neck, neck[0], neck[1]))
        return false;
    struct pc_box box = pc_empty_box();
    for (int i = 0; i < 3 * change.count; i++)
        pc_grow_box(&box, mesh->points.at[change.corners[i / 3][i % 3]]);
    struct nearby around_point = repair->nearby;
    repair->nearby = (struct nearby){0};
    find_nearby(&repair->nearby, &repair->locator, box);
    int least = count_old_crossings(repair, &change), best = -1;
    for (int i = 0; i < 3 && least > 0; i++) {
        plan_swap(&change, mesh, limb, neck, neck[i], neck[(i + 1) % 3]);
        int count = count_crossings(repair, &change, least);
        best = count < least ? i : best;
        least = count < least ? count : least;
    }
    free(repair->nearby.items);
    repair->nearby = around_point;
    if (best < 0)
        return false;
    int a = neck[best], b = neck[(best + 1) % 3];
    plan_swap(&change, mesh, limb, neck, a, b);
    turn_limb(mesh, limb, neck, a, b);
    note_change(repair, &change);
    return true;
}

bool untwist(struct repair *repair, int point)
{
    const struct pc_mesh *mesh = repair->mesh;
    struct pc_ints limb = {0};
    for (int h = mesh->leaving[point]; h >= 0 && !pc_on_border(mesh, point); h = pc_turn(mesh, h))
        for (int g = mesh->leaving[point]; g >= 0; g = pc_turn(mesh, g)) {
            int neck[3] = {point, pc_head(mesh, h), pc_head(mesh, g)};
            if (g <= h || neck[2] == pc_apex(mesh, h) || neck[1] == pc_apex(mesh, g) ||
                !pc_has_edge(mesh, neck[1], neck[2]) || pc_on_border(mesh, neck[1]) ||
                pc_on_border(mesh, neck[2]))
                continue;
            if (find_limb(&limb, repair, neck) && untwist_limb(repair, limb, neck)) {
                free(limb.items);
                return true;
            }
        }
    free(limb.items);
    return false;
}
