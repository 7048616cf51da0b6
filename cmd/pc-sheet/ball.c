#include "ball.h"

#include "star.h"

static const float least_square = 1e-18F; /* nearer, the square of its inverse would overflow */

void lay_out_candidates(struct candidates *candidates, const struct vec3 *at, const int *points,
                        int count)
{
    for (int i = 0; i < count; i++) {
        candidates->x[i] = at[points[i]].x;
        candidates->y[i] = at[points[i]].y;
        candidates->z[i] = at[points[i]].z;
    }
    candidates->points = points;
    candidates->count = count;
}

WIDE void gather_ball(struct ball *restrict ball, struct vec3 centre, double radius,
                      const struct candidates *restrict candidates)
{
    double scale = 1 / radius;
    int is_inside[BALL_ROOM], count = candidates->count, kept = 0;
    for (int first = 0; first < count; first += LANES) {
        EACH_LANE
        {
            int i = first + lane;
            struct vec3 at = {candidates->x[i], candidates->y[i], candidates->z[i]};
            struct vec3 offset = sheared(vec3_scale(vec3_sub(at, centre), scale));
            float x = ball->x[i] = (float)offset.x, y = ball->y[i] = (float)offset.y;
            float z = ball->z[i] = (float)offset.z, square = x * x + y * y + z * z;
            is_inside[i] = exceeds(square, least_square) & ~exceeds(square, 1);
        }
    }
    for (int i = 0; i < count; i++) {
        ball->point[kept] = i;
        kept -= is_inside[i];
    }
    for (int i = 0; i < kept; i++) {
        int place = ball->point[i];
        ball->x[i] = ball->x[place];
        ball->y[i] = ball->y[place];
        ball->z[i] = ball->z[place];
        ball->point[i] = candidates->points[place];
    }
    EACH_LANE
    ball->x[kept + lane] = ball->y[kept + lane] = ball->z[kept + lane] = 0;
    for (int first = 0; first <= kept; first += LANES) {
        EACH_LANE
        {
            int i = first + lane;
            ball->square[i] =
                ball->x[i] * ball->x[i] + ball->y[i] * ball->y[i] + ball->z[i] * ball->z[i];
        }
    }
    ball->count = kept;
    ball->radius = radius;
}

LANEWISE double total(const float sums[LANES])
{
    float half[LANES / 2];
    for (int i = 0; i < LANES / 2; i++)
        half[i] = sums[i] + sums[i + LANES / 2];
    return ((half[0] + half[4]) + (half[1] + half[5])) +
           ((half[2] + half[6]) + (half[3] + half[7]));
}

enum { COUNT, X, Y, Z, XX, XY, XZ, YY, YZ, ZZ, MOMENTS };

WIDE static void sum_moments(double m[MOMENTS], const struct ball *ball, float square)
{
    float sums[MOMENTS][LANES] = {{0}};
    for (int first = 0; first < ball->count; first += LANES) {
        EACH_LANE
        {
            float own = ball->square[first + lane];
            float weight = choose(exceeds(own, 0) & ~exceeds(own, square), 1, 0);
            float x = weight * ball->x[first + lane], y = weight * ball->y[first + lane];
            float z = weight * ball->z[first + lane];
            sums[COUNT][lane] += weight;
            sums[X][lane] += x;
            sums[Y][lane] += y;
            sums[Z][lane] += z;
            sums[XX][lane] += x * x;
            sums[XY][lane] += x * y;
            sums[XZ][lane] += x * z;
            sums[YY][lane] += y * y;
            sums[YZ][lane] += y * z;
            sums[ZZ][lane] += z * z;
        }
    }
    for (int i = 0; i < MOMENTS; i++)
        m[i] = total(sums[i]);
    m[COUNT]++; /* the centre */
}

static struct pc_plane plane_of(const double m[MOMENTS])
{
    const struct vec3 products[3] = {
        {m[XX], m[XY], m[XZ]}, {m[XY], m[YY], m[YZ]}, {m[XZ], m[YZ], m[ZZ]}};
    return pc_plane_of_sums((struct vec3){m[X], m[Y], m[Z]}, products, m[COUNT]);
}

struct pc_plane fit_within(const struct ball *ball, float square)
{
    double m[MOMENTS];
    sum_moments(m, ball, square);
    return plane_of(m);
}

/* By the covariance's invariants, which cost less than its axes. */
static bool is_surely_line(const double m[MOMENTS])
{
    struct vec3 mean = vec3_scale((struct vec3){m[X], m[Y], m[Z]}, 1 / m[COUNT]);
    double xx = m[XX] - mean.x * m[X], yy = m[YY] - mean.y * m[Y], zz = m[ZZ] - mean.z * m[Z];
    double xy = m[XY] - mean.x * m[Y], xz = m[XZ] - mean.x * m[Z], yz = m[YZ] - mean.y * m[Z];
    double trace = xx + yy + zz, pairs = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
    return pairs * (1 + line_like) * (1 + line_like) <= line_like * trace * trace;
}

struct pc_plane fit_beyond_line(const struct ball *ball, float *square)
{
    for (double m[MOMENTS];; *square *= 2) {
        sum_moments(m, ball, *square);
        bool is_last = *square >= 1 || *square == 0;
        if (!is_last && is_surely_line(m))
            continue;
        struct pc_plane plane = plane_of(m);
        if (is_last || !is_line(&plane))
            return plane;
    }
}

/* The k-th least of the positive values, or the greatest. The list is padded as a ball is. */
LANEWISE float select_least(const float *values, int count, int k)
{
    float best[LANES] = {0};
    for (int first = 0; first < count; first += LANES) {
        int smaller[LANES] = {0};
        for (int i = 0; i < count; i++) {
            EACH_LANE
            smaller[lane] += values[i] < values[first + lane];
        }
        EACH_LANE
        best[lane] = greater(choose(-(smaller[lane] < k), values[first + lane], 0), best[lane]);
    }
    return greatest_lane(best);
}

/* The least of each lane bound the answer, so few points are left to rank. */
WIDE float nearest_square(const struct ball *ball, int k)
{
    if (ball->count <= 2 * LANES)
        return select_least(ball->square, ball->count, k);
    float least[LANES], near[BALL_ROOM];
    EACH_LANE
    least[lane] = ball->square[lane];
    for (int first = LANES; first + LANES <= ball->count; first += LANES) {
        EACH_LANE
        least[lane] =
            ball->square[first + lane] < least[lane] ? ball->square[first + lane] : least[lane];
    }
    float bound = select_least(least, LANES, k);
    int count = 0;
    for (int i = 0; i < ball->count; i++) {
        near[count] = ball->square[i];
        count += ball->square[i] <= bound;
    }
    EACH_LANE
    near[count + lane] = 0;
    return select_least(near, count, k);
}
