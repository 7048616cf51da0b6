/* What neighbouring stars have in common: triangles, and a size. */
#include "star.h"

#include "wide.h"

enum { TASK = 4096 };

static const float alike = 2.2F; /* the ratio of radii within most stars of random points */

/* The points on either side of `point` in a star's ring, or gaps. */
static void find_flanks(int flanks[2], const struct star *star, int point)
{
    int place = star_place(star, point);
    flanks[0] = place < 0 ? GAP : star->ring[star_after(star, place)];
    flanks[1] = place < 0 ? GAP : star->ring[star_before(star, place)];
}

static inline void compare_star(struct tally *tally, struct star *stars, int point, int first,
                                int end)
{
    struct star *star = &stars[point];
    int flanks[STAR_SIZE][2] = {{0}};
    bool is_known[STAR_SIZE] = {0};
    for (int i = 0; i < star->count; i++) {
        is_known[i] = (star->ring[i] >= first) & (star->ring[i] < end);
        find_flanks(flanks[i], is_known[i] ? &stars[star->ring[i]] : star, point);
    }
    unsigned agreed = 0, opposed = 0;
    for (int i = 0; i < star->count; i++) {
        int next = star_after(star, i), a = star->ring[i], b = star->ring[next];
        int is_triangle = is_known[i] & is_known[next];
        int shared = is_triangle & ((flanks[i][0] == b) | (flanks[i][1] == b)) &
                     ((flanks[next][0] == a) | (flanks[next][1] == a));
        agreed |= (unsigned)shared << i;
        opposed |= (unsigned)(flanks[i][0] == b) << i;
        tally->triangles += is_triangle;
        tally->agreed += shared;
    }
    star->agreed = (uint16_t)agreed;
    star->opposed = (uint16_t)opposed;
}

struct tally compare_stars(struct star *stars, int first, int end)
{
    int64_t triangles = 0, agreed = 0;
#pragma omp parallel for schedule(dynamic, TASK) reduction(+ : triangles, agreed) if (end - first > TASK)
    for (int point = first; point < end; point++) {
        struct tally own = {0, 0};
        compare_star(&own, stars, point, first, end);
        triangles += own.triangles;
        agreed += own.agreed;
    }
    return (struct tally){agreed, triangles};
}

/* The median of a point's value and its ring's, zeros aside. */
WIDE static float median_around(const float *values, const struct star *star, int point)
{
    _Static_assert((int)STAR_SIZE < (int)LANES, "a star and its centre fit in a vector");
    float around[LANES] = {0};
    int smaller[LANES] = {0}, zeros = LANES;
    for (int i = 0; i < STAR_SIZE; i++)
        around[i] =
            values[star->ring[i] == GAP ? point : star->ring[i]] * (float)(star->ring[i] != GAP);
    around[STAR_SIZE] = values[point];
    for (int j = 0; j <= STAR_SIZE; j++) {
        int is_set = around[j] > 0;
        zeros -= is_set;
        EACH_LANE
        smaller[lane] += (around[j] < around[lane]) & is_set;
    }
    EACH_LANE
    around[lane] *= (float)(2 * smaller[lane] < LANES - zeros);
    return greatest_lane(around);
}

/* Where the values are alike their mean does as well, for less. The ring has no gap. */
static float middle_around(const float *values, const struct star *star, int point)
{
    float sum = values[point], least = sum, most = sum;
    for (int i = 0; i < STAR_SIZE; i++) {
        float value = values[i < star->count ? star->ring[i] : point];
        sum += choose(-(i < star->count), value, 0);
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    return most <= alike * least && star->spread <= EVEN_STAR * SPREAD_UNIT
               ? sum / (float)(star->count + 1)
               : median_around(values, star, point);
}

float *local_sizes(struct starfield field, int count)
{
    float *sizes = pc_alloc(count, sizeof *sizes);
#pragma omp parallel for schedule(dynamic, TASK)
    for (int point = 0; point < count; point++) {
        struct star *star = &field.stars[point];
        bool is_flat = star->spread && star_is_agreed(star);
        sizes[point] = (is_flat ? middle_around : median_around)(field.radii, star, point);
        star->is_plain = is_flat && 2 * star->spread * (double)field.radii[point] <=
                                        SPREAD_UNIT * longest_edge * sizes[point];
    }
    return sizes;
}
