/* Delaunay triangles cannot cross, but those that fill a tangle or take in a leftover may.
 * Crossings are undone by untwisting limbs and flipping edges, or else by taking points out of the
 * mesh. Those are then put back wherever they make no crossing. The topology never changes. */
#include "edits.h"
#include "geom/crossing.h"
#include "repair.h"
#include "report.h"

enum {
    MOST_ROUNDS = 24,  /* each goes over the points at crossings */
    STRICT_ROUNDS = 2, /* after these, a point is taken out even at the price of more crossings */
    MOST_PASSES = 6    /* of taking out and putting back */
};

/* The work is bounded by so many boxes of triangles compared: this many for any mesh, which mends
 * thousands of crossings, and a few more for each triangle. */
static const int64_t base_work = 40000000, work_for_triangle = 50;

/* A change that only names the point's triangles; none if there are too many. */
static struct change fan_of(const struct pc_mesh *mesh, int point)
{
    struct change change = {.old_count = 0};
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
        if (change.old_count == MOST_FAN)
            return (struct change){.old_count = 0};
        change.old[change.old_count++] = h / 3;
    }
    return change;
}

/* Finds the triangles near all that a change at the point may make. */
static void look_around(struct repair *repair, int point)
{
    const struct pc_mesh *mesh = repair->mesh;
    struct pc_box box = {mesh->points.at[point], mesh->points.at[point]};
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
        int beyond = mesh->twins[pc_next(h)];
        pc_grow_box(&box, mesh->points.at[pc_head(mesh, h)]);
        pc_grow_box(&box, mesh->points.at[pc_apex(mesh, h)]);
        pc_grow_box(&box, mesh->points.at[beyond < 0 ? point : pc_apex(mesh, beyond)]);
    }
    find_nearby(&repair->nearby, &repair->locator, box);
}

/* False if the edge cannot be flipped. */
static bool plan_flip(struct change *change, const struct pc_mesh *mesh, int half_edge)
{
    int twin = mesh->twins[half_edge];
    if (twin < 0)
        return false;
    int c = pc_apex(mesh, half_edge), d = pc_apex(mesh, twin);
    *change = (struct change){.old = {half_edge / 3, twin / 3}, .old_count = 2};
    add_new(change, d, mesh->corners[twin], c);
    add_new(change, c, mesh->corners[half_edge], d);
    return c != d && !pc_has_edge(mesh, c, d);
}

static bool flip_to_gain(struct repair *repair, int point)
{
    struct pc_mesh *mesh = repair->mesh;
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
        for (int i = 0, edge = h; i < 2; i++, edge = pc_next(h)) {
            struct change flip;
            int before = plan_flip(&flip, mesh, edge) ? count_old_crossings(repair, &flip) : 0;
            if (before && count_crossings(repair, &flip, before) < before) {
                pc_flip(mesh, edge);
                note_change(repair, &flip);
                return true;
            }
        }
    return false;
}

/* Plans to merge an inner point into the head of its half-edge. False if that would repeat an edge.
 */
static bool plan_collapse(struct change *change, const struct pc_mesh *mesh, int half_edge)
{
    int point = mesh->corners[half_edge], target = pc_head(mesh, half_edge);
    int left = pc_apex(mesh, half_edge), right = pc_apex(mesh, mesh->twins[half_edge]);
    change->count = 0;
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
        int head = pc_head(mesh, h);
        if (head == target || head == right)
            continue;
        if (head != left && pc_has_edge(mesh, target, head))
            return false;
        add_new(change, target, head, pc_apex(mesh, h));
    }
    bool is_tetrahedron = change->count == 1 && fan_of(mesh, target).old_count == 3;
    return change->count > 0 && !is_tetrahedron;
}

/* Takes a point out by the collapse that leaves the fewest crossings, if they are under a limit. */
static void take_out(struct repair *repair, int point, struct change fan, int limit)
{
    struct pc_mesh *mesh = repair->mesh;
    int best = -1;
    for (int h = mesh->leaving[point]; h >= 0 && limit > 0; h = pc_turn(mesh, h)) {
        int count = plan_collapse(&fan, mesh, h) ? count_crossings(repair, &fan, limit) : limit;
        best = count < limit ? h : best;
        limit = count < limit ? count : limit;
    }
    if (best < 0)
        return;
    plan_collapse(&fan, mesh, best);
    collapse(mesh, best);
    note_change(repair, &fan);
    pc_push(&repair->removed, point);
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* Takes the suspects, each once and in order. */
static struct pc_ints take_suspects(struct repair *repair)
{
    struct pc_ints all = repair->suspects, points = {0};
    repair->suspects = points;
    if (all.count)
        qsort(all.items, (size_t)all.count, sizeof(int), compare_ints);
    for (int64_t i = 0; i < all.count; i++)
        if (i == 0 || all.items[i] != all.items[i - 1])
            pc_push(&points, all.items[i]);
    free(all.items);
    return points;
}

static bool is_agreed(const struct star *stars, const int corners[3])
{
    const struct star *star = &stars[corners[0]];
    int place = star_place(star, corners[1]);
    if (place < 0)
        return false;
    int before = star_before(star, place);
    return (star->ring[star_after(star, place)] == corners[2] && star->agreed >> place & 1) ||
           (star->ring[before] == corners[2] && star->agreed >> before & 1);
}

/* Lists, with repeats, the triangles at the points that cross another, and those others. */
static struct pc_ints find_crossings(const struct locator *locator, const struct star *stars,
                                     struct pc_ints points)
{
    const struct pc_mesh *mesh = locator->mesh;
    struct pc_ints found = {0};
#pragma omp parallel
    {
        struct nearby nearby = {0};
#pragma omp for schedule(dynamic, 64)
        for (int64_t i = 0; i < points.count; i++)
            for (int h = mesh->leaving[points.items[i]]; h >= 0; h = pc_turn(mesh, h)) {
                const int *corners = mesh->corners + h;
                if (h % 3 || is_agreed(stars, corners))
                    continue;
                find_nearby(&nearby, locator, box_of_triangle(mesh->points.at, corners));
                for (int64_t k = 0; k < nearby.count; k++)
                    if (pc_triangles_cross(mesh->points.at, corners,
                                           mesh->corners + 3 * nearby.items[k].triangle)) {
#pragma omp critical
                        {
                            pc_push(&found, h / 3);
                            pc_push(&found, nearby.items[k].triangle);
                        }
                    }
            }
        free(nearby.items);
    }
    return found;
}

/* Makes suspects of the corners of crossing triangles, and returns how many triangles those are. */
static int accuse(struct repair *repair, const struct star *stars)
{
    struct pc_ints points = take_suspects(repair);
    repair->suspects = find_crossings(&repair->locator, stars, points);
    struct pc_ints triangles = take_suspects(repair);
    for (int64_t i = 0; i < 3 * triangles.count; i++)
        pc_push(&repair->suspects, repair->mesh->corners[3 * triangles.items[i / 3] + i % 3]);
    free(triangles.items);
    free(points.items);
    return (int)triangles.count;
}

static void undo_crossings(struct repair *repair, const struct star *stars)
{
    for (int round = 0;
         round < MOST_ROUNDS && repair->work_left > 0 && (round == 0 || accuse(repair, stars));
         round++) {
        struct pc_ints points = take_suspects(repair);
        for (int64_t i = 0; i < points.count; i++) {
            int point = points.items[i];
            struct change fan = fan_of(repair->mesh, point);
            if (repair->work_left < 0 || fan.old_count == 0) {
                pc_push(&repair->suspects, point);
                continue;
            }
            look_around(repair, point);
            int before = count_old_crossings(repair, &fan);
            if (before)
                pc_push(&repair->suspects, point);
            if (!before || untwist(repair, point))
                continue;
            if (!flip_to_gain(repair, point) && round > 0 && !pc_on_border(repair->mesh, point))
                take_out(repair, point, fan,
                         before + (round > STRICT_ROUNDS) * (round - STRICT_ROUNDS));
        }
        free(points.items);
    }
}

int remove_crossings(int *example, struct surface *surface, const struct survey *survey)
{
    struct pc_mesh *mesh = &surface->mesh;
    struct repair repair = {surface, mesh,
                            .work_left = base_work + work_for_triangle * mesh->count};
    bool *is_grown = pc_alloc_zeroed(mesh->points.count, sizeof *is_grown);
    for (int h = 3 * surface->core_count; h < 3 * mesh->count; h++)
        is_grown[mesh->corners[h]] = true;
    for (int point = 0; point < mesh->points.count; point++)
        if (is_grown[point])
            pc_push(&repair.suspects, point);
    repair.locator = make_locator(mesh, survey, is_grown);
    free(is_grown);

    repair.is_listed = pc_alloc_zeroed(mesh->count, sizeof *repair.is_listed);
    int count = accuse(&repair, survey->stars);
    for (int pass = 0, before = INT32_MAX;
         count && count != before && pass < MOST_PASSES && repair.work_left > 0; pass++) {
        pc_note("%d triangles cross", count);
        before = count;
        undo_crossings(&repair, survey->stars);
        put_all_back(&repair, survey->sizes);
        count = accuse(&repair, survey->stars);
    }
    *example = repair.suspects.count ? repair.suspects.items[0] : 0;
    free(repair.suspects.items);
    free(repair.is_listed);
    free(repair.removed.items);
    free(repair.nearby.items);
    free_locator(&repair.locator);
    return count;
}
