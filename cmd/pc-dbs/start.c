/* A Coons patch that moves along its normals cannot find its way into a limb or round a scroll. It
 * then misses points, folds, or reaches them through sheets that the scan does not have. */
#include "start.h"

#include "report.h"
#include "surface/domain.h"
#include "surface/folds.h"

/* A surface with so many times the area of the mesh has sheets of its own, or spans a large hole.
 */
static const double most_area = 1.015;

/* The second surface may be so many times farther from the points: false sheets flatter the first.
 */
static const double dearest_cure = 1.5;

static double mesh_area(const struct pc_piece *piece)
{
    const struct vec3 *at = piece->points.at;
    double area = 0;
    for (const int *c = piece->mesh.corners; c < piece->mesh.corners + 3 * piece->mesh.count;
         c += 3)
        area += vec3_length(vec3_area_normal(at[c[0]], at[c[1]], at[c[2]])) / 2;
    return area;
}

static bool is_lost(const struct pc_piece *piece, struct pc_goal goal)
{
    struct pc_patches patches = piece->surface.patches;
    struct pc_folds folds = pc_find_folds(patches, PC_CUSP);
    free(folds.at);
    double area = 0;
    for (int k = 0; k < patches.count; k++)
        area += pc_patch_area(&patches.at[k]);
    return folds.count || area > most_area * mesh_area(piece) ||
           (piece->outcome == PC_FIT_COARSE && piece->error > goal.tolerance);
}

void start_again_if_lost(struct pc_piece *piece, struct pc_goal goal, struct dbs_settings settings)
{
    if (piece->parameters || !piece->mesh.count || !is_lost(piece, goal) || !pc_solve_piece(piece))
        return;
    pc_note("the Coons start came to %.3g with flaws; starting again from parameters",
            piece->error);
    struct pc_piece second = *piece;
    second.feet = pc_alloc_zeroed(piece->points.count, sizeof *second.feet);
    evolve_base_surfaces(&second, goal, settings);
    double allowed = goal.is_binding && piece->error <= goal.tolerance
                         ? goal.tolerance
                         : pc_max(goal.tolerance, dearest_cure * piece->error);
    struct pc_piece loser = second;
    bool is_at_noise = !goal.is_binding && second.outcome == PC_FIT_NOISY;
    if (second.outcome != PC_FIT_DEGENERATE && (second.error <= allowed || is_at_noise)) {
        loser = *piece;
        *piece = second;
    }
    pc_free_surface(&loser.surface);
    free(loser.feet);
}
