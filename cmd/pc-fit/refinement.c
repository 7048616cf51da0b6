/* Least-squares fitting with parameter correction (Hoschek 1988) and knots added where the error
 * is (Dierckx 1993). */
#include "methods.h"

#include "alloc.h"
#include "knots.h"
#include "least_squares.h"
#include "report.h"
#include "spline/creases.h"
#include "stiffening.h"

#include <gsl/gsl_sort_double.h>

/* Most of what correction can gain comes in its first steps. */
enum { CORRECTIONS = 2 };

/* Creases that are left after so many rounds of stiffening are the scan's own. */
enum { MOST_STIFFENINGS = 6 };

/* A fit that meets its goal but still folds is refined up to so many more times, since a stiffened
 * surface needs more knots to stay as near. */
enum { SPARE_REFINEMENTS = 2 };

/* Stiffening raises the error. It may use this share of what is left below the tolerance, or add
 * the second share to an error that is over the tolerance anyway. */
static const double usable_margin = 0.75, allowed_rise = 0.1;

/* More control points than this for each point would be settled by the bending energy alone. */
static const double most_controls_per_point = 4;

/* The share of the spans that is halved at a time. More would waste knots, and less, solves. */
static const double halved_share = 0.25;

/* A span is not halved for an error under this share of the worst span's, unless solves are too
 * costly for small steps. */
static const double minor_error = 0.1;

/* Halving stops here, well before the rounding of knots that lie beside another part's domain. */
static const double shortest_span = 1e-7;

/* A solve costs its control points to the power 1.5, and a core does about two million of that a
 * second. Refinement ends once this much is spent, or the second figure for a binding goal. */
static const double usual_budget = 1.5e7, binding_budget = 4.5e7;

/* A solve that costs more, over a second, is not repeated for corrections. */
static const double costly_solve = 3e6;

/* A mean does not see a corner that is cut off. So a net is also refined where the outline is over
 * so many of its spacings away, up to a size past which that would only follow a ragged rim. */
static const double outline_reach = 1;
enum { MOST_CONTROLS_FOR_OUTLINE = 250 };

/* Points over the max_error are noise or spikes once so many refinements in a row have brought
 * neither their number nor their distance over it below this share of its least. */
enum { MOST_STALLS = 4 };
static const double progress = 0.9;

struct fitter {
    struct pc_fit *fit;
    struct pc_patch *patch;
    struct pc_patch previous; /* the latest fit; without controls before the first */
    const double *factors;    /* of stiffness, or NULL */
    double reach;             /* within which the outline should lie; 0 if there is none */
    bool needs_all;           /* points outside the sample were over the max_error */
    bool is_trimmed;          /* what lies away from the points does not matter */
    double least_excess, least_over;
    int step, spares_used, stalls;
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

/* Points of the outline slide along their side only, and corners stay. */
static void correct_outline(struct vec2 *corrected, const struct pc_fit *fit)
{
    for (int i = 0; i < fit->points.count; i++) {
        struct vec2 given = fit->parameters[i];
        if (!pc_sides_at(given))
            continue;
        struct vec2 foot = pc_find_foot(&fit->surface, fit->points.at[i], given).at;
        corrected[i] = (struct vec2){given.x > 0 && given.x < 1 ? foot.x : given.x,
                                     given.y > 0 && given.y < 1 ? foot.y : given.y};
    }
}

/* Each set of knots starts again from the given parameters. Those are one-to-one, while feet on a
 * surface that is still too coarse to have a feature are not. */
static bool fit_and_correct(struct fitter *fitter)
{
    struct pc_fit *fit = fitter->fit;
    int count = fit->points.count;
    struct vec2 *corrected = pc_alloc(count, sizeof *corrected);
    struct samples samples = {fit->points.at, fit->parameters, count, fitter->step,
                              .outline = fitter->reach > 0 ? fit->parameters : NULL};
    double cost = solving_cost(fitter->patch);
    int pass = 0, corrections = cost > costly_solve ? 0 : CORRECTIONS;
    struct fairing fairing = {fitter->previous.controls ? &fitter->previous : NULL, fitter->factors,
                              fitter->is_trimmed, NULL};
    for (; pass <= corrections && fit_net(fitter->patch, samples, fairing); pass++) {
        pc_project_points(fit, samples.parameters, fitter->step);
        for (int i = 0; i < count; i += fitter->step)
            corrected[i] = fit->feet[i].at;
        if (fitter->reach > 0)
            correct_outline(corrected, fit);
        samples.parameters = corrected;
        fitter->spent += cost;
    }
    free(corrected);
    return pass > 0;
}

/* An error is blamed mostly on the direction in which its cell is longer on the surface. The spans
 * of s come first. */
static void add_blame(double *blame, const struct pc_patch *patch, struct vec2 at, double error)
{
    int column = pc_basis_at(patch->s, at.x).first, row = pc_basis_at(patch->t, at.y).first;
    struct pc_jet jet = pc_patch_jet(patch, at);
    double width = vec3_length(jet.s) * pc_span_length(patch->s, column);
    double height = vec3_length(jet.t) * pc_span_length(patch->t, row);
    double share = width > 0 ? width * width / (width * width + height * height) : 0;
    blame[column] += share * error;
    blame[patch->s.count - PC_DEGREE + row] += (1 - share) * error;
}

/* Returns whether the outline is out of reach anywhere. */
static bool blame_outline(double *blame, const struct fitter *fitter)
{
    const struct pc_fit *fit = fitter->fit;
    const struct pc_patch *patch = fitter->patch;
    bool is_missed = false;
    if (fitter->reach == 0 || count_controls(patch) > MOST_CONTROLS_FOR_OUTLINE)
        return false;
    for (int i = 0; i < fit->points.count; i++) {
        struct vec2 given = fit->parameters[i];
        if (!pc_sides_at(given))
            continue;
        struct pc_foot foot = pc_find_foot(&fit->surface, fit->points.at[i], given);
        if (vec3_length(foot.offset) <= fitter->reach)
            continue;
        is_missed = true;
        int span = given.y > 0 && given.y < 1
                       ? patch->s.count - PC_DEGREE + pc_basis_at(patch->t, foot.at.y).first
                       : pc_basis_at(patch->s, foot.at.x).first;
        blame[span] += vec3_length(foot.offset);
    }
    return is_missed;
}

/* Whether the max_error is missed, but was lately coming nearer. */
static bool gains_on_max_error(struct fitter *fitter, struct pc_goal goal)
{
    const struct pc_fit *fit = fitter->fit;
    double excess = pc_excess(fit, goal, fitter->step) * fitter->step, over = 0;
    for (int i = 0; excess > 0 && i < fit->points.count; i += fitter->step)
        over += fitter->step * pc_max(vec3_length(fit->feet[i].offset) - goal.max_error, 0);
    if (excess == 0)
        return false;
    bool gains = excess < progress * fitter->least_excess || over < progress * fitter->least_over;
    fitter->stalls = gains ? 0 : fitter->stalls + 1;
    fitter->least_excess = pc_min(fitter->least_excess, excess);
    fitter->least_over = pc_min(fitter->least_over, over);
    return fitter->stalls < MOST_STALLS;
}

/* Sets the fit's outcome, and sums the removable error in each span. Once the mean needs no more,
 * that is only the error of the points over the max_error, or else of the outline. Returns whether
 * a finer net is wanted. */
static bool judge(double *blame, struct fitter *fitter, struct pc_goal goal, int grid)
{
    struct pc_fit *fit = fitter->fit;
    struct pc_misfit misfit = {0};
    double *shared = pc_shared_distances(fit, fitter->step);
    for (int i = 0; i < fit->points.count; i += fitter->step)
        pc_add_misfit(&misfit, &fit->feet[i], shared[i / fitter->step]);
    pc_note("%d x %d control points: mean distance %.3g", fitter->patch->s.count,
            fitter->patch->t.count, misfit.distance / misfit.count);
    double freedom = pow(grid ? grid : MOST_GRID, 2) / fit->points.count;
    fit->outcome = pc_judge(misfit, goal, freedom);
    bool is_far = fit->outcome != PC_FIT_COARSE && gains_on_max_error(fitter, goal);
    bool is_wanted =
        grid || fit->outcome == PC_FIT_COARSE || is_far || blame_outline(blame, fitter);
    bool blames_all = grid || fit->outcome == PC_FIT_COARSE || !is_wanted;
    for (int i = 0; i < fit->points.count; i += fitter->step)
        if (blames_all || (is_far && pc_is_beyond(&fit->feet[i], goal)))
            add_blame(blame, fitter->patch, fit->feet[i].at,
                      vec3_length(fit->feet[i].offset) + shared[i / fitter->step]);
    free(shared);
    return is_wanted;
}

/* Halves the worst spans. False if none can be, within `most` control points each way. */
static bool refine(struct pc_patch *patch, const double *blame, int most)
{
    int columns = patch->s.count - PC_DEGREE, count = columns + patch->t.count - PC_DEGREE;
    int room[2] = {most - patch->s.count, most - patch->t.count}, chosen = 0;
    size_t *order = pc_alloc(count, sizeof *order);
    gsl_sort_index(order, blame, 1, (size_t)count);
    bool *is_chosen = pc_alloc_zeroed(count, sizeof *is_chosen);
    double worst = 0, minor = solving_cost(patch) > costly_solve ? 0 : minor_error;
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

/* Fits again, stiffer and stiffer around creases. Keeps the near fit with the fewest. */
static void smooth_creases(struct fitter *fitter, struct pc_goal goal)
{
    double tolerance = goal.tolerance;
    int excess = pc_excess(fitter->fit, goal, fitter->step);
    double *factors = NULL, error = pc_mean_distance(fitter->fit, fitter->step);
    double limit = error <= tolerance ? error + usable_margin * (tolerance - error)
                                      : (1 + allowed_rise) * error;
    int fewest = stiffen_creases(&factors, fitter->patch);
    struct pc_patch best = pc_copy_patch(fitter->patch);
    double end = fitter->spent + usual_budget;
    for (int round = 0; round < MOST_STIFFENINGS && fewest > 0 && fitter->spent < end; round++) {
        fitter->factors = factors;
        if (!fit_and_correct(fitter) || pc_mean_distance(fitter->fit, fitter->step) > limit ||
            pc_excess(fitter->fit, goal, fitter->step) > excess)
            break;
        int creases = stiffen_creases(&factors, fitter->patch);
        if (creases < fewest) {
            fewest = creases;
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
    struct pc_fit *fit = fitter->fit;
    if (!fitter->is_trimmed &&
        (!goal.is_binding || pc_mean_distance(fit, fitter->step) <= goal.tolerance))
        smooth_creases(fitter, goal);
    for (int i = 0; i < fit->points.count; i++)
        if (i % fitter->step)
            fit->feet[i].at = fit->parameters[i];
    pc_project_points(fit, NULL, 1);
    pc_settle_feet(fit);
}

static bool wants_spare_knots(struct fitter *fitter)
{
    struct pc_creases folds = pc_find_creases(fitter->fit->surface.patches, PC_FOLD);
    free(folds.at);
    return folds.count && fitter->spent < fitter->budget &&
           fitter->spares_used++ < SPARE_REFINEMENTS;
}

/* Fits on the present knots, and refines them unless the fit is the last. */
static bool advance(struct fitter *fitter, struct pc_goal goal, int grid)
{
    struct pc_fit *fit = fitter->fit;
    struct pc_patch *patch = fitter->patch;
    fitter->step = fitter->needs_all ? 1 : pc_sample_step(fit, count_controls(patch));
    if (!fit_and_correct(fitter)) {
        fit->outcome = PC_FIT_DEGENERATE;
        return false;
    }
    pc_free_patch(&fitter->previous);
    fitter->previous = pc_copy_patch(patch);
    double *blame = pc_alloc_zeroed(patch->s.count + patch->t.count, sizeof *blame);
    bool is_finished = !judge(blame, fitter, goal, grid);
    if (is_finished)
        finish(fitter, goal);
    if (is_finished && fit->outcome == PC_FIT_MET && fit->error > goal.tolerance)
        fit->outcome = PC_FIT_COARSE; /* the points outside the sample lie farther */
    if (is_finished && fitter->step > 1 && pc_excess(fit, goal, 1)) {
        fitter->needs_all = true;
        fitter->stalls = 0;
        free(blame);
        return true;
    }
    bool is_wanted =
        !is_finished || fit->outcome == PC_FIT_COARSE ||
        (fit->outcome == PC_FIT_MET && !fitter->is_trimmed && wants_spare_knots(fitter));
    bool has_room = grid || (count_controls(patch) < most_controls_per_point * fit->points.count &&
                             fitter->spent < fitter->budget);
    bool is_refined = is_wanted && has_room && refine(patch, blame, grid ? grid : MOST_GRID);
    if (!is_finished && !is_refined)
        finish(fitter, goal);
    free(blame);
    return is_refined;
}

static void run(struct fitter fitter, struct pc_goal goal, int grid)
{
    fitter.fit->surface = pc_new_surface(pc_new_patch(PC_ORDER, PC_ORDER));
    fitter.patch = fitter.fit->surface.patches.at;
    fitter.least_excess = fitter.least_over = INFINITY;
    fitter.budget = goal.is_binding || goal.max_error > 0 ? binding_budget : usual_budget;
    pc_space_knots(fitter.patch->s, 0, 1);
    pc_space_knots(fitter.patch->t, 0, 1);
    while (advance(&fitter, goal, grid))
        continue;
    pc_free_patch(&fitter.previous);
}

void fit_by_refinement(struct pc_fit *fit, struct pc_goal goal, int grid, double outline_spacing)
{
    if (goal.max_error > 0)
        pc_add_margin(fit);
    run((struct fitter){fit, .reach = outline_reach * outline_spacing}, goal, grid);
}

void fit_for_trimming(struct pc_fit *fit, double tolerance)
{
    run((struct fitter){fit, .is_trimmed = true}, (struct pc_goal){.tolerance = tolerance}, 0);
}
