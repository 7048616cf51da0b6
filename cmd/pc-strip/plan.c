#include "plan.h"

#include "onion.h"

/* Steps enough to tell a height field from a folded surface; more only miss the cache. */
enum { MOST_STEPS = 10000 };

static struct vec2 from_above(struct vec3 point)
{
    return (struct vec2){point.x, point.y};
}

struct strips peel_plan(struct pc_points points, const int *parts)
{
    struct vec2 *plan = pc_alloc(points.count, sizeof *plan);
    for (int i = 0; i < points.count; i++)
        plan[i] = from_above(points.at[i]);
    struct strips strips = peel_parts(plan, parts, points.count);
    free(plan);
    return strips;
}

double stretch_over_plan(const struct strips *strips, const struct vec3 *points)
{
    const struct pc_ints *indices = &strips->indices;
    double in_space = 0, in_plan = 0;
    for (int64_t i = 1; i < indices->count; i += 1 + indices->count / MOST_STEPS) {
        int from = indices->items[i - 1], to = indices->items[i];
        if (from == RESTART || to == RESTART)
            continue;
        struct vec3 step = vec3_sub(points[to], points[from]);
        in_space += vec3_length(step);
        in_plan += vec2_length(from_above(step));
    }
    return in_plan > 0 ? in_space / in_plan : 1;
}
