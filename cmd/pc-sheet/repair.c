#include "repair.h"

#include "geom/crossing.h"

static bool is_replaced(const struct change *change, int triangle)
{
    bool found = false;
    for (int i = 0; change && i < change->old_count; i++)
        found |= change->old[i] == triangle;
    return found;
}

/* A triangle's plane, which rules out most others for a tenth of the cost of the whole test. */
struct blade {
    const int *corners;
    struct vec3 origin, normal;
};

static inline struct blade make_blade(const struct vec3 *at, const int corners[3])
{
    return (struct blade){corners, at[corners[0]],
                          vec3_area_normal(at[corners[0]], at[corners[1]], at[corners[2]])};
}

/* Whether the corners that a triangle does not share with the blade are all on one side of it. */
static inline bool is_aside(const struct blade *blade, const struct vec3 *at, const int corners[3])
{
    int above = 0, below = 0;
    for (int k = 0; k < 3; k++) {
        int point = corners[k];
        int is_own = (point != blade->corners[0]) & (point != blade->corners[1]) &
                     (point != blade->corners[2]);
        double height = vec3_dot(vec3_sub(at[point], blade->origin), blade->normal);
        above |= is_own & (height >= 0);
        below |= is_own & (height <= 0);
    }
    return !(above & below);
}

/* Counts the nearby triangles that one crosses, but for those that the change replaces. */
static int count_nearby(struct repair *repair, const int corners[3], const struct change *change,
                        int enough)
{
    enum { BATCH = 64 };
    const struct vec3 *at = repair->mesh->points.at;
    const struct candidate *items = repair->nearby.items;
    struct blade blade = make_blade(at, corners);
    struct pc_box box = box_of_triangle(at, corners);
    int count = 0;
    for (int64_t next = 0; next < repair->nearby.count && count < enough;) {
        int triangles[BATCH] = {0}, near = 0, cut = 0;
        for (; next < repair->nearby.count && near < BATCH; next++) {
            triangles[near] = items[next].triangle;
            near += boxes_meet(&box, &items[next].box);
        }
        for (int i = 0; i < near; i++) {
            triangles[cut] = triangles[i];
            cut += !is_aside(&blade, at, repair->mesh->corners + 3 * triangles[i]);
        }
        for (int i = 0; i < cut; i++) {
            const int *other = repair->mesh->corners + 3 * triangles[i];
            struct blade second = make_blade(at, other);
            count += !is_aside(&second, at, corners) && !is_replaced(change, triangles[i]) &&
                     pc_triangles_cross(at, corners, other);
        }
    }
    repair->work_left -= repair->nearby.count;
    return count;
}

int count_crossings(struct repair *repair, const struct change *change, int enough)
{
    int count = 0;
    for (int i = 0; i < change->count && count < enough; i++) {
        for (int j = 0; j < i; j++)
            count +=
                pc_triangles_cross(repair->mesh->points.at, change->corners[i], change->corners[j]);
        count += count_nearby(repair, change->corners[i], change, enough - count);
    }
    return count;
}

void add_new(struct change *change, int a, int b, int c)
{
    int *corners = change->corners[change->count++];
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
}

/* Several changes at a point replace the same triangles, so each one's count is kept. */
static int count_present(struct repair *repair, int triangle)
{
    struct candidate unlisted = {.crossings = -1}, *own = &unlisted;
    for (int64_t i = 0; i < repair->nearby.count && own == &unlisted; i++)
        own = repair->nearby.items[i].triangle == triangle ? &repair->nearby.items[i] : own;
    if (own->crossings < 0)
        own->crossings =
            count_nearby(repair, repair->mesh->corners + 3 * triangle, NULL, INT32_MAX);
    return own->crossings;
}

int count_old_crossings(struct repair *repair, const struct change *change)
{
    const int *corners = repair->mesh->corners;
    int count = 0;
    for (int i = 0; i < change->old_count; i++) {
        int own = count_present(repair, change->old[i]);
        count += own;
        for (int j = 0; own && j < i; j++) /* a crossing among them has counted twice */
            count -= pc_triangles_cross(repair->mesh->points.at, corners + 3 * change->old[i],
                                        corners + 3 * change->old[j]);
    }
    return count;
}

void note_change(struct repair *repair, const struct change *change)
{
    for (int i = 0; i < change->count; i++)
        for (int k = 0; k < 3; k++) {
            note_edges(&repair->locator, change->corners[i][k]);
            pc_push(&repair->suspects, change->corners[i][k]);
        }
}
