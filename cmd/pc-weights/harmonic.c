/* The harmonic map's weights (Eck and others 1995, "Multiresolution analysis of arbitrary meshes").
 */
#include "ring_weights.h"

void harmonic_weights(double *weights, const struct vec3 *ring, int count, bool is_open)
{
    for (int i = 0; i < count; i++)
        weights[i] = 0;
    for (int i = 0; i < count - is_open; i++) {
        int next = (i + 1) % count;
        struct vec3 side = vec3_sub(ring[next], ring[i]);
        double area = vec3_length(vec3_cross(ring[i], ring[next]));
        if (!(area > 0)) { /* a triangle without area has no cotangents */
            pc_mean_value_weights(weights, ring, count, is_open);
            return;
        }
        weights[i] += vec3_dot(ring[next], side) / area;
        weights[next] -= vec3_dot(ring[i], side) / area;
    }
}
