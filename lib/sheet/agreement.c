/* What neighbouring stars have in common: triangles, and a size. */
#include "star.h"

static bool has_triangle(const struct pc_star *star, int a, int b)
{
    int place = pc_star_place(star, a);
    return place >= 0 && (star->ring[pc_star_after(star, place)] == b ||
                          star->ring[(place ? place : star->count) - 1] == b);
}

double pc_compare_stars(struct pc_star *stars, int count)
{
    int64_t triangles = 0, agreed = 0;
#pragma omp parallel for schedule(dynamic, 4096) reduction(+ : triangles, agreed)
    for (int point = 0; point < count; point++) {
        struct pc_star *star = &stars[point];
        unsigned bits = 0;
        for (int i = 0; i < star->count; i++) {
            int a = star->ring[i], b = star->ring[pc_star_after(star, i)];
            if (a == PC_GAP || b == PC_GAP)
                continue;
            bool shared = has_triangle(&stars[a], point, b) && has_triangle(&stars[b], point, a);
            bits |= (unsigned)shared << i;
            triangles++;
            agreed += shared;
        }
        star->agreed = (uint16_t)bits;
    }
    return triangles ? (double)agreed / (double)triangles : 1;
}

/* The median of a point's value and its ring's, zeros aside. */
static float median_around(const float *values, const struct pc_star *star, int point)
{
    float around[PC_STAR_SIZE + 1], median = 0;
    int count = 0;
    for (int i = -1; i < star->count; i++) {
        int other = i < 0 ? point : star->ring[i];
        around[count] = other == PC_GAP ? 0 : values[other];
        count += around[count] > 0;
    }
    for (int i = 0; i < count; i++) {
        int smaller = 0;
        for (int j = 0; j < count; j++)
            smaller += around[j] < around[i];
        median = 2 * smaller < count && around[i] > median ? around[i] : median;
    }
    return median;
}

float *pc_local_sizes(const struct pc_star *stars, int count)
{
    float *radii = pc_alloc(count, sizeof *radii), *sizes = pc_alloc(count, sizeof *sizes);
    for (int point = 0; point < count; point++)
        radii[point] = stars[point].radius;
#pragma omp parallel for schedule(dynamic, 4096)
    for (int point = 0; point < count; point++)
        sizes[point] = median_around(radii, &stars[point], point);
    free(radii);
    return sizes;
}
