/* Coarse to fine (Hormann, Greiner and Campagna 1999, "Hierarchical parametrization of triangulated
 * surfaces"). The piece is simplified to one triangle, which lies flat, and the energy is minimized
 * again and again while the points come back.
 *
 * So each minimization starts near its goal. A convex-combination map would be a far worse start:
 * it shrinks extremities exponentially, on a long sleeve to nothing. */
#include "unfold.h"

#include "coarsen.h"
#include "newton.h"

/* The share of the energy that may be left to save: in the pattern, and on the way to it. */
static const double final_tolerance = 1e-4, coarse_tolerance = 1e-3;

/* The mesh grows by this factor between minimizations. A small one changes its shape with each
 * round, and costs little. */
static const double small_growth = 1.3, large_growth = 3;
enum { SMALL = 2000 };

static bool is_due(const struct progressive *mesh, int last_count)
{
    double growth = mesh->point_count < SMALL ? small_growth : large_growth;
    return mesh->point_count >= growth * last_count &&
           mesh->point_count * growth <= mesh->piece->point_count;
}

static struct obstacle refine(struct drawing *drawing, struct pc_ints rounds)
{
    const struct progressive *mesh = drawing->mesh;
    const struct piece *piece = mesh->piece;
    int last_count = mesh->point_count;
    for (int round = (int)rounds.count - 1; round >= 0; round--) {
        while (mesh->step_count > rounds.items[round])
            if (!refine_drawing(drawing)) {
                int point = mesh->steps[mesh->step_count].point;
                return (struct obstacle){
                    .kind = TOO_FINE, .point = piece->rows[point < piece->real_count ? point : 0]};
            }
        if (round > 0 && !is_due(mesh, last_count))
            continue;
        if (!minimize_energy(drawing, round > 0 ? coarse_tolerance : final_tolerance))
            return (struct obstacle){.kind = TOO_LARGE, .point = piece->rows[0]};
        last_count = mesh->point_count;
    }
    return (struct obstacle){0};
}

struct obstacle unfold_piece(struct vec2 *flat, const struct piece *piece, enum method method)
{
    struct progressive mesh = open_progressive(piece);
    struct pc_ints rounds = {0};
    struct obstacle obstacle = {.kind = TOO_FINE, .point = piece->rows[0]};
    if (coarsen(&mesh, &rounds)) {
        struct drawing drawing = open_drawing(&mesh, method, flat);
        obstacle = refine(&drawing, rounds);
        close_drawing(&drawing);
    }
    free(rounds.items);
    close_progressive(&mesh);
    return obstacle;
}
