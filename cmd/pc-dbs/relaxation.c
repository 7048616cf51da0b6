/* Tangential smoothing of the grid. The paper has none, but nodes that move along their normals run
 * together in every hollow and corner, and the pleats that this leaves never open again. */
#include "relaxation.h"

#include "alloc.h"

/* Of the way to the middle. All of it would swap the ripples of a chessboard, not damp them. */
static const double damping = 0.7;

/* Cells that meet at a node begin to count as a crease at this cosine, 60 degrees, and do so fully
 * at a right angle. */
static const double crease_cosine = 0.5;

/* From 0 to 1. `around` is the ways to the four neighbours, in turn. */
static double creasing(const struct vec3 around[4])
{
    struct vec3 normals[4];
    double least = 1;
    for (int k = 0; k < 4; k++) {
        normals[k] = vec3_unit(vec3_cross(around[k], around[(k + 1) % 4]));
        for (int other = 0; other < k; other++)
            least = pc_min(least, vec3_dot(normals[k], normals[other]));
    }
    return pc_min(pc_max(1 - least / crease_cosine, 0), 1);
}

static struct vec3 relaxing_move(const struct lattice *lattice, int i, int j)
{
    static const int steps[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    struct vec3 around[4], move = {0, 0, 0};
    double total = 0;
    for (int k = 0; k < 4; k++) {
        around[k] = vec3_sub(*node_at(lattice, 0, i + steps[k][0], j + steps[k][1]),
                             *node_at(lattice, 0, i, j));
        /* The five-point Laplacian on uneven sites. */
        const double *site = lattice->sites + (k % 2 ? j : i);
        double weight = 1 / (fabs(site[k < 2 ? 1 : -1] - site[0]) * (site[1] - site[-1]));
        move = vec3_add(move, vec3_scale(around[k], weight));
        total += weight;
    }
    struct vec3 normal =
        vec3_unit(vec3_cross(vec3_sub(around[0], around[2]), vec3_sub(around[1], around[3])));
    move = vec3_sub(move, vec3_scale(normal, (1 - creasing(around)) * vec3_dot(normal, move)));
    return vec3_scale(move, damping / total);
}

void relax_lattice(struct lattice *lattice)
{
    int width = lattice->width;
    struct vec3 *nodes = pc_alloc_copy(lattice->nodes, width * width, sizeof *nodes);
    for (int j = 1; j < width - 1; j++)
        for (int i = 1; i < width - 1; i++)
            if (!finished_patch_at(lattice, 0, i, j))
                nodes[j * width + i] = vec3_add(nodes[j * width + i], relaxing_move(lattice, i, j));
    free(lattice->nodes);
    lattice->nodes = nodes;
}
