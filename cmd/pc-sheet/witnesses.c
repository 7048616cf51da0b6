/* The centre of a sphere through the edge lies in the edge's bisecting plane, and each witness
 * confines it to a half-plane there. An apex puts it on its own half-plane's border, of which the
 * others leave an interval. Each apex has a lane of the vector registers. */
#include "witnesses.h"

#include "star.h"

/* A witness may reach this share into a sphere, so that rounding never puts an apex in its own. */
static const float slack = 1e-6F;

/* A sphere with its centre at (u, v) leaves a witness out if u x + v y is at most `bound`. */
struct half_planes {
    float x[MOST_WITNESSES], y[MOST_WITNESSES], bound[MOST_WITNESSES];
};

LANEWISE void find_half_planes(struct half_planes *planes, const struct vec3 *points, int a, int b,
                               const int *witnesses, int count)
{
    struct vec3 side = sheared(vec3_sub(points[b], points[a]));
    double scale = 1 / vec3_length(side);
    struct vec3 along = vec3_scale(side, scale), first = vec3_perpendicular(along);
    struct vec3 second = vec3_cross(along, first);
    double x[MOST_WITNESSES], y[MOST_WITNESSES], z[MOST_WITNESSES];
    for (int i = 0; i < whole_vectors(count); i++) {
        struct vec3 at = points[witnesses[i < count ? i : 0]];
        x[i] = at.x;
        y[i] = at.y;
        z[i] = at.z;
    }
    struct vec3 origin = points[a];
    for (int i = 0; i < count; i += LANES) {
        EACH_LANE
        {
            struct vec3 offset = sheared(vec3_scale(
                vec3_sub((struct vec3){x[i + lane], y[i + lane], z[i + lane]}, origin), scale));
            double u = vec3_dot(offset, first), v = vec3_dot(offset, second);
            double t = vec3_dot(offset, along);
            planes->x[i + lane] = (float)u;
            planes->y[i + lane] = (float)v;
            planes->bound[i + lane] = (float)((t * (t - 1) + u * u + v * v) / 2);
        }
    }
}

WIDE void find_empty_spheres(float squares[MOST_WITNESSES], const struct vec3 *points, int a, int b,
                             const int *witnesses, int count, int apexes)
{
    struct half_planes planes;
    find_half_planes(&planes, points, a, b, witnesses, count);
    for (int first = 0; first < apexes && first < count; first += LANES) {
        const float *x = planes.x + first, *y = planes.y + first;
        float reach[LANES], low[LANES], high[LANES]; /* the circumcentre is reach (x, y) */
        EACH_LANE
        {
            reach[lane] = planes.bound[first + lane] / (x[lane] * x[lane] + y[lane] * y[lane]);
            low[lane] = -INFINITY;
            high[lane] = INFINITY;
        }
        for (int i = 0; i < count; i++) {
            float bound = planes.bound[i] + slack * fabsf(planes.bound[i]);
            EACH_LANE
            {
                float height = x[lane] * planes.y[i] - y[lane] * planes.x[i];
                float room = bound - reach[lane] * (x[lane] * planes.x[i] + y[lane] * planes.y[i]);
                float end = room / height;
                low[lane] = greater(choose(is_negative(height), end, -INFINITY), low[lane]);
                high[lane] = lesser(choose(is_negative(height), INFINITY, end), high[lane]);
            }
        }
        EACH_LANE
        {
            float shift = greater(low[lane], lesser(high[lane], 0));
            float square = 0.25F + (reach[lane] * reach[lane] + shift * shift) *
                                       (x[lane] * x[lane] + y[lane] * y[lane]);
            squares[first + lane] = choose(exceeds(low[lane], high[lane]), INFINITY, square);
        }
    }
}
