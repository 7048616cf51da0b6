/* A neighbour at offset d bounds the cell by x . d <= |d|^2 / 2. Inverted to d / |d|^2 and
 * projected on the plane, the neighbours that count are the corners of the convex hull, which is
 * found by gift wrapping (Jarvis 1973). Inverting before projecting is what keeps the far side of a
 * thin part out: it is close in projection only. */
#include "cell.h"

void pc_cut_cell(struct pc_cell *cell, const struct pc_ball *ball, struct vec3 normal)
{
    double u[PC_MOST_NEAR + PC_FENCES], v[PC_MOST_NEAR + PC_FENCES];
    struct vec3 across = vec3_perpendicular(normal), along = vec3_cross(normal, across);
    int count = ball->count;
    for (int i = 0; i < count; i++) {
        double inverse = 1 / ball->square[i];
        u[i] = vec3_dot(pc_ball_offset(ball, i), across) * inverse;
        v[i] = vec3_dot(pc_ball_offset(ball, i), along) * inverse;
    }
    const struct vec2 fences[PC_FENCES] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    for (int i = 0; i < PC_FENCES; i++, count++) {
        u[count] = fences[i].x / ball->radius;
        v[count] = fences[i].y / ball->radius;
    }
    int first = 0;
    for (int i = 1; i < count; i++)
        first = u[i] > u[first] ? i : first;

    cell->count = 0;
    for (int at = first, sides = 0; sides < PC_MOST_SIDES; sides++) {
        /* Of the points within a half turn about the origin, the one that turns least. */
        int next = at;
        double best = -INFINITY;
        for (int i = 0; i < count; i++) {
            double sideways = u[at] * v[i] - v[at] * u[i];
            double outwards = u[at] * (u[i] - u[at]) + v[at] * (v[i] - v[at]);
            double slope = sideways > 0 ? outwards / sideways : -INFINITY;
            next = slope > best ? i : next;
            best = pc_max(slope, best);
        }
        cell->sides[sides] = at;
        cell->radii[sides] = sqrt((1 + best * best) / (u[at] * u[at] + v[at] * v[at])) / 2;
        at = next;
        if (at == first) {
            cell->count = sides + 1;
            return;
        }
    }
}
