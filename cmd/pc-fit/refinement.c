/* Least-squares fitting with parameter correction (Hoschek 1988) and knots added where the error
 * is (Dierckx 1993). */
#include "fit.h"

#include "alloc.h"
#include "report.h"
#include "stiffening.h"
#include "surface/folds.h"

#include <gsl/gsl_sort_double.h>

/* Most of what correction can gain comes in its first steps. */
enum { CORRECTIONS = 2 };

/* Folds that are left after so many rounds of stiffening are the scan's own. */
enum { MOST_UNFOLDINGS = 6 };

/* A fit that is near enough but still folds is refined so many more times, for room to unfold in.
 */
enum { SPARE_REFINEMENTS = 2 };

/* Unfolding may add this share to an error that is over the tolerance anyway. */
static const double unfolding_price = 0.1;

/* The share of the spans that is halved at a time. More would waste knots, and less, solves. */
static const double halved_share = 0.25;

/* A span is not halved for an error under this share of the worst span's, unless solves are too
 * dear for small steps. */
static const double minor_error = 0.1;

/* Halving stops here, well before the rounding of knots that lie beside another part's domain. */
static const double shortest_span = 1e-7;

/* A solve costs its control points to the power 1.5, and a core does about two million of that a
 * second. Refinement ends once this much is spent; three times as much for a goal that is binding.
 * A solve that costs over the second figure is not repeated for corrections. */
static const double usual_budget = 1.5e7, dear_solve = 3e6;

struct fitter {
    struct pc_piece *piece;
    struct pc_patch *patch;
    struct pc_patch previous; /* the latest fit; without controls before the first */
    const double *factors;    /* of stiffness, or NULL */
    int step, spares_used;
    double spent, budget;
};

static int count_controls(const struct pc_patch *patch)
{
    return patch->s.count * patch->t.count;
}

static double solving_cost(const struct pc_patch *patch)
{
    return pow(count_controls(patch), 1.5);
}

/* Each set of knots starts again from the given parameters. Those are one-to-one, while feet on a
 * surface that is still too coarse to have a feature are not. */
static bool fit_and_correct(struct fitter *fitter)
{
    struct pc_piece *piece = fitter->piece;
    int count = piece->points.count;
    struct vec2 *corrected = pc_alloc(count, sizeof *corrected);
    struct pc_samples samples = {piece->points.at, piece->parameters, count, fitter->step};
    double cost = solving_cost(fitter->patch);
    int pass = 0, corrections = cost > dear_solve ? 0 : CORRECTIONS;
    struct pc_fairing fairing = {fitter->previous.controls ? &fitter->previous : NULL,
                                 fitter->factors};
    for (; pass <= corrections && pc_fit_net(fitter->patch, samples, fairing); pass++) {
        pc_project_piece(piece, samples.parameters, fitter->step);
        for (int i = 0; i < count; i += fitter->step)
            corrected[i] = piece->feet[i].at;
        samples.parameters = corrected;
        fitter->spent += cost;
    }
    free(corrected);
    return pass > 0;
}

/* Sums the removable error in each span, those of s first. A point's error is blamed mostly on the
 * direction in which its cell is longer on the surface. */
static struct pc_misfit blame_spans(double *blame, const struct fitter *fitter)
{
    const struct pc_patch *patch = fitter->patch;
    struct pc_misfit misfit = {0};
    double *shared = pc_shared_distances(fitter->piece, fitter->step);
    for (int i = 0; i < fitter->piece->points.count; i += fitter->step) {
        const struct pc_foot *foot = &fitter->piece->feet[i];
        pc_add_misfit(&misfit, foot, shared[i / fitter->step]);
        int column = pc_basis_at(patch->s, foot->at.x).first;
        int row = pc_basis_at(patch->t, foot->at.y).first;
        struct pc_jet jet = pc_patch_jet(patch, foot->at);
        double width = vec3_length(jet.s) * pc_span_length(patch->s, column);
        double height = vec3_length(jet.t) * pc_span_length(patch->t, row);
        double share = width > 0 ? width * width / (width * width + height * height) : 0;
        double error = vec3_length(foot->offset) + shared[i / fitter->step];
        blame[column] += share * error;
        blame[patch->s.count - PC_DEGREE + row] += (1 - share) * error;
    }
    free(shared);
    return misfit;
}

static void halve_spans(struct pc_knots *knots, const bool *is_chosen)
{
    double *at = pc_alloc(2 * knots->count + PC_ORDER, sizeof *at);
    int used = 0;
    for (int i = 0; i < knots->count + PC_ORDER; i++) {
        at[used++] = knots->at[i];
        if (i >= PC_DEGREE && i < knots->count && is_chosen[i - PC_DEGREE])
            at[used++] = (knots->at[i] + knots->at[i + 1]) / 2;
    }
    free(knots->at);
    *knots = (struct pc_knots){at, used - PC_ORDER};
}

/* Halves the worst spans. False if none can be, within `most` control points each way. */
static bool refine(struct pc_patch *patch, const double *blame, int most)
{
    int columns = patch->s.count - PC_DEGREE, count = columns + patch->t.count - PC_DEGREE;
    int room[2] = {most - patch->s.count, most - patch->t.count}, chosen = 0;
    size_t *order = pc_alloc(count, sizeof *order);
    gsl_sort_index(order, blame, 1, (size_t)count);
    bool *is_chosen = pc_alloc_zeroed(count, sizeof *is_chosen);
    double worst = 0, minor = solving_cost(patch) > dear_solve ? 0 : minor_error;
    for (int k = count - 1; k >= 0 && chosen < halved_share * count; k--) {
        int span = (int)order[k], axis = span >= columns;
        double length =
            axis ? pc_span_length(patch->t, span - columns) : pc_span_length(patch->s, span);
        if (room[axis] == 0 || length < shortest_span || blame[span] < minor * worst)
            continue;
        worst = pc_max(worst, blame[span]);
        is_chosen[span] = true;
        room[axis]--;
        chosen++;
    }
    halve_spans(&patch->s, is_chosen);
    halve_spans(&patch->t, is_chosen + columns);
    patch->controls = pc_resize(patch->controls, count_controls(patch), sizeof *patch->controls);
    free(is_chosen);
    free(order);
    return chosen > 0;
}

/* Fits again, stiffer and stiffer around folds. Keeps the fit with the fewest that is near enough.
 */
static void unfold(struct fitter *fitter, double tolerance)
{
    double *factors = NULL, error = pc_mean_distance(fitter->piece, fitter->step);
    double limit = error <= tolerance ? (error + 3 * tolerance) / 4 : (1 + unfolding_price) * error;
    int fewest = stiffen_folds(&factors, fitter->patch);
    struct pc_patch best = pc_copy_patch(fitter->patch);
    double end = fitter->spent + usual_budget;
    for (int round = 0; round < MOST_UNFOLDINGS && fewest > 0 && fitter->spent < end; round++) {
        fitter->factors = factors;
        if (!fit_and_correct(fitter) || pc_mean_distance(fitter->piece, fitter->step) > limit)
            break;
        int folds = stiffen_folds(&factors, fitter->patch);
        if (folds < fewest) {
            fewest = folds;
            pc_free_patch(&best);
            best = pc_copy_patch(fitter->patch);
        }
    }
    pc_free_patch(fitter->patch);
    *fitter->patch = best;
    fitter->factors = NULL;
    free(factors);
}

/* Finds feet for the points outside the sample too. */
static void finish(struct fitter *fitter, struct pc_goal goal)
{
    struct pc_piece *piece = fitter->piece;
    if (!goal.is_binding || pc_mean_distance(piece, fitter->step) <= goal.tolerance)
        unfold(fitter, goal.tolerance);
    for (int i = 0; i < piece->points.count; i++)
        if (i % fitter->step)
            piece->feet[i].at = piece->parameters[i];
    pc_project_piece(piece, NULL, 1);
    pc_settle_feet(piece);
}

static bool wants_spare_knots(struct fitter *fitter)
{
    struct pc_folds folds = pc_find_folds(fitter->piece->surface.patches, PC_CUSP);
    free(folds.at);
    return folds.count && fitter->spent < fitter->budget &&
           fitter->spares_used++ < SPARE_REFINEMENTS;
}

/* Fits on the present knots, and refines them unless the fit is the last. */
static bool advance(struct fitter *fitter, struct pc_goal goal, int grid)
{
    struct pc_piece *piece = fitter->piece;
    struct pc_patch *patch = fitter->patch;
    fitter->step = pc_sample_step(piece, count_controls(patch));
    if (!fit_and_correct(fitter)) {
        piece->outcome = PC_FIT_DEGENERATE;
        return false;
    }
    pc_free_patch(&fitter->previous);
    fitter->previous = pc_copy_patch(patch);
    double *blame = pc_alloc_zeroed(patch->s.count + patch->t.count, sizeof *blame);
    struct pc_misfit misfit = blame_spans(blame, fitter);
    int most = grid ? grid : MOST_GRID;
    piece->outcome = pc_judge(misfit, goal, (double)most * most / piece->points.count);
    pc_note("%d x %d control points: mean distance %.3g", patch->s.count, patch->t.count,
            misfit.distance / misfit.count);

    bool is_finished = !grid && piece->outcome != PC_FIT_COARSE;
    if (is_finished)
        finish(fitter, goal);
    if (is_finished && piece->outcome == PC_FIT_MET && piece->error > goal.tolerance)
        piece->outcome = PC_FIT_COARSE; /* the sample flattered the fit */
    bool is_wanted = !is_finished || piece->outcome == PC_FIT_COARSE ||
                     (piece->outcome == PC_FIT_MET && wants_spare_knots(fitter));
    bool has_room = grid || (count_controls(patch) < 4.0 * piece->points.count &&
                             fitter->spent < fitter->budget);
    bool is_refined = is_wanted && has_room && refine(patch, blame, most);
    if (!is_finished && !is_refined)
        finish(fitter, goal);
    free(blame);
    return is_refined;
}

void fit_by_refinement(struct pc_piece *piece, struct pc_goal goal, int grid)
{
    piece->surface = pc_new_surface(pc_new_patch(PC_ORDER, PC_ORDER));
    struct fitter fitter = {piece, .patch = piece->surface.patches.at,
                            .budget = (goal.is_binding ? 3 : 1) * usual_budget};
    pc_space_knots(fitter.patch->s, 0, 1);
    pc_space_knots(fitter.patch->t, 0, 1);
    while (advance(&fitter, goal, grid))
        continue;
    pc_free_patch(&fitter.previous);
}
