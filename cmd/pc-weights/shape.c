/* Shape-preserving weights (Floater 1997, section 6). */
#include "ring_weights.h"

#include "alloc.h"

enum { USUAL_RING = 32 }; /* rings up to this size need no allocation */

/* The geodesic polar map (eq. 13): lengths are kept, and the angles scaled to a full turn. */
static void flatten(struct vec2 *flat, const struct vec3 *ring, int count)
{
    double total = 0;
    for (int i = 0; i < count; i++) {
        struct vec3 next = ring[(i + 1) % count];
        flat[i].x = total;
        total += atan2(vec3_length(vec3_cross(ring[i], next)), vec3_dot(ring[i], next));
    }
    for (int i = 0; i < count; i++) {
        double angle = 2 * PC_PI * flat[i].x / total;
        flat[i] = vec2_scale((struct vec2){cos(angle), sin(angle)}, vec3_length(ring[i]));
    }
}

/* Adds the centre's barycentric coordinates in the triangle of one neighbour and the side opposite
 * it. Where the ray from that neighbour meets a vertex, either side gives the same. */
static bool add_barycentric(double *weights, const struct vec2 *flat, int count, int own)
{
    int r = (own + 1) % count;
    while ((r + 2) % count != own && vec2_cross(flat[own], flat[(r + 1) % count]) > 0)
        r = (r + 1) % count;
    int next = (r + 1) % count;
    double areas[3] = {vec2_cross(flat[r], flat[next]),
                       pc_max(vec2_cross(flat[next], flat[own]), 0),
                       pc_max(vec2_cross(flat[own], flat[r]), 0)};
    double total = areas[0] + areas[1] + areas[2];
    weights[own] += areas[0] / total;
    weights[r] += areas[1] / total;
    weights[next] += areas[2] / total;
    return areas[0] > 0;
}

void shape_preserving_weights(double *weights, const struct vec3 *ring, int count, bool is_open)
{
    /* The paper's construction needs a centre that is surrounded by triangles with area. */
    bool is_defined = !is_open && count >= 3;
    if (is_defined) {
        struct vec2 usual[USUAL_RING];
        struct vec2 *flat = count <= USUAL_RING ? usual : pc_alloc(count, sizeof *flat);
        flatten(flat, ring, count);
        for (int i = 0; i < count; i++)
            weights[i] = 0;
        for (int i = 0; i < count && is_defined; i++)
            is_defined = add_barycentric(weights, flat, count, i);
        if (flat != usual)
            free(flat);
    }
    if (!is_defined)
        pc_mean_value_weights(weights, ring, count, is_open);
}
