/* A neighbour at offset d bounds the cell by x . d <= |d|^2 / 2. Inverted to d / |d|^2 and
 * projected on the plane, the neighbours that count are the corners of the convex hull, which is
 * found by gift wrapping (Jarvis 1973). Inverting before projecting is what keeps the far side of a
 * thin part out: it is close in projection only. */
#include "cell.h"

#include <float.h>
#include <string.h>

/* The ball's points, then the fences, then zeros. */
struct inverted {
    float u[BALL_ROOM], v[BALL_ROOM];
    int count;
};

LANEWISE void invert_ball(struct inverted *inverted, const struct ball *ball, struct vec3 normal)
{
    struct vec3 across = vec3_perpendicular(normal), along = vec3_cross(normal, across);
    const float a[3] = {(float)across.x, (float)across.y, (float)across.z};
    const float b[3] = {(float)along.x, (float)along.y, (float)along.z};
    int count = ball->count;
    for (int first = 0; first < count; first += LANES) {
        EACH_LANE
        {
            int i = first + lane;
            float inverse = 1 / ball->square[i], x = ball->x[i], y = ball->y[i], z = ball->z[i];
            inverted->u[i] = (x * a[0] + y * a[1] + z * a[2]) * inverse;
            inverted->v[i] = (x * b[0] + y * b[1] + z * b[2]) * inverse;
        }
    }
    static const float fence_u[FENCES + LANES] = {1, 0, -1, 0},
                                        fence_v[FENCES + LANES] = {0, 1, 0, -1};
    memcpy(inverted->u + count, fence_u, sizeof fence_u);
    memcpy(inverted->v + count, fence_v, sizeof fence_v);
    inverted->count = count + FENCES;
}

/* The item of the lane with the greatest value. Each value carries its lane in its last bits. */
LANEWISE int best_of_lanes(float *greatest, const float values[LANES], const int items[LANES])
{
    float marked[LANES];
    EACH_LANE
    marked[lane] = (union bits){.whole = ((union bits){values[lane]}.whole & -LANES) | lane}.value;
    int best = (union bits){greatest_lane(marked)}.whole & (LANES - 1);
    *greatest = values[best];
    return items[best];
}

LANEWISE int first_side(const struct inverted *inverted)
{
    float furthest[LANES] = {0}, unused = 0;
    int places[LANES] = {0};
    for (int first = 0; first < inverted->count; first += LANES) {
        EACH_LANE
        {
            float u = inverted->u[first + lane];
            places[lane] += (first + lane - places[lane]) & exceeds(u, furthest[lane]);
            furthest[lane] = greater(u, furthest[lane]);
        }
    }
    return best_of_lanes(&unused, furthest, places);
}

/* Of the points within a half turn about the origin, the one that turns least. */
LANEWISE int next_side(float *best_slope, const struct inverted *inverted, int at)
{
    float best[LANES], at_u = inverted->u[at], at_v = inverted->v[at];
    int places[LANES] = {0};
    EACH_LANE
    best[lane] = -FLT_MAX;
    for (int first = 0; first < inverted->count; first += LANES) {
        EACH_LANE
        {
            float u = inverted->u[first + lane], v = inverted->v[first + lane];
            float sideways = at_u * v - at_v * u, outwards = at_u * (u - at_u) + at_v * (v - at_v);
            float slope = choose(exceeds(sideways, 0), outwards / sideways, -INFINITY);
            places[lane] += (first + lane - places[lane]) & exceeds(slope, best[lane]);
            best[lane] = greater(slope, best[lane]);
        }
    }
    return best_of_lanes(best_slope, best, places);
}

WIDE void cut_cell(struct cell *cell, const struct ball *ball, struct vec3 normal)
{
    struct inverted inverted;
    invert_ball(&inverted, ball, normal);
    int first = first_side(&inverted);
    cell->count = 0;
    for (int at = first, sides = 0; sides < MOST_SIDES; sides++) {
        float slope = 0;
        int next = next_side(&slope, &inverted, at);
        double u = inverted.u[at], v = inverted.v[at];
        cell->sides[sides] = at;
        cell->radii[sides] = ball->radius * sqrt((1 + (double)slope * slope) / (u * u + v * v)) / 2;
        at = next;
        if (at == first) {
            cell->count = sides + 1;
            return;
        }
    }
}
