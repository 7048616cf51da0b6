/* The plan only foresees a strain. So it is tried on the surface, and after each trial the strain
 * that it aims at is corrected by what was measured. */
#include "cut.h"

#include "details.h"
#include "fairing.h"
#include "geom/stretch.h"
#include "handles.h"
#include "necks.h"
#include "overlaps.h"
#include "report.h"
#include "revision.h"
#include "transfer.h"

/* The strain that the plate foresees for a stretch of 1, as a rule. */
static const double strain_per_stretch = 1.08;

/* At this many times the stretch, a surface is not tried uncut, nor a stalled plan made to persist.
 */
static const double hopeless = 3;

/* Shares of the limit. A stretch above the first leaves 2% of seam to save at most, and one below
 * the second a sixth, which is worth any effort. */
static const double near_enough = 0.95, far_off = 0.7;

/* The aim changes by at most this factor from one trial to the next. */
static const double most_correction = 1.6;

/* A pattern that exceeds the stretch by more than this is not worth freeing of overlaps. */
static const double promising = 1.08;

/* A pattern that misses the stretch by less than this factor may still be revised to meet it. */
static const double revisable = 4;

/* Seams have stopped helping if the stretch falls by less than this power of what was asked. */
static const double least_response = 0.25;

/* The longest edge that a seam can be planned over, as a share of the root of the area. */
static const double coarsest_edge = 0.07;

/* A round of darts for details adds at most this share to the seams. */
static const double detail_share = 0.15;

/* Creases of this length, in roots of the area, may make the plate foresee so much too much. */
static const double many_creases = 2, crease_slack = 3;

enum {
    SAMPLE_POINTS = 10000, /* of a mesh that keeps the creases sharp */
    MOST_SPLITS = 10000,
    SPARE_EFFORT = 60000, /* points, which take about a second to flatten */
    TRIAL_EFFORT = 10000, /* what revising the plan adds to each trial */
    MOST_TRIALS = 7,
    MOST_REPAIRS = 12, /* trials of one pattern while it overlaps */
    DETAIL_ROUNDS = 20,
    PATIENCE = 2 /* of them are always made */
};

struct attempt {
    struct surface surface;
    struct outcome outcome;
    struct vec2 *flat;
};

struct cutting {
    const struct surface *given;
    struct surface surface; /* the same, with no long edge */
    struct request request;
    struct opening opening; /* along the user's seams */
    struct plan plan;
    double aim; /* the strain that the plan is made for */
    struct attempt best;
    struct pc_ints tips; /* of the darts for details */
    int64_t effort;      /* the points that have been flattened */
};

static void free_attempt(struct attempt *attempt)
{
    free_surface(&attempt->surface);
    free(attempt->flat);
}

/* Flattens an attempt and measures it. The caller frees the opening. */
static struct opening measure(struct cutting *work, struct attempt *attempt)
{
    struct opening opening = open_seams(&attempt->surface);
    struct outcome *outcome = &attempt->outcome;
    free(attempt->flat);
    attempt->flat = work->request.flatten(&attempt->surface, &opening, work->request.context);
    outcome->stretch =
        pc_pattern_stretch(opening.mesh.points.at, attempt->flat, pc_mesh_triangles(&opening.mesh));
    outcome->added_pieces = opening.piece_count - work->opening.piece_count;
    work->effort += opening.mesh.points.count + TRIAL_EFFORT;
    outcome->seam_length = seam_length(&attempt->surface);
    pc_note("%d points in %d pieces: seams of %.3g times the root of the area, stretch %.3g%%",
            opening.mesh.points.count, opening.piece_count, outcome->seam_length / work->plan.size,
            100 * outcome->stretch);
    return opening;
}

/* While an attempt's stretch is within `worth`, parts its overlaps and measures it again. */
static void judge(struct cutting *work, struct attempt *attempt, double worth)
{
    struct surface *surface = &attempt->surface;
    struct outcome *outcome = &attempt->outcome;
    outcome->overlaps = true;
    for (int round = 0; round < MOST_REPAIRS && outcome->overlaps; round++) {
        struct opening opening = measure(work, attempt);
        bool *is_old = find_seam_points(surface);
        outcome->overlaps = outcome->stretch <= worth &&
                            alter_pattern(surface, &opening, attempt->flat, part_overlaps) > 0;
        if (outcome->overlaps)
            fair_seams(surface, is_old, surface->mesh.points.count);
        free(is_old);
        free_opening(&opening);
    }
}

/* Level -1 is the surface itself. */
static struct attempt draw_plan(const struct cutting *work, int level)
{
    const struct surface *uncut =
        level < 0 ? &work->surface : &work->plan.levels.items[level].surface;
    struct attempt attempt = {.surface = copy_surface(uncut)};
    transfer_plan(&attempt.surface, level < 0 ? &work->opening.mesh : &uncut->mesh, level,
                  &work->plan);
    remove_obstacles(&attempt.surface);
    fair_seams(&attempt.surface, work->request.is_held,
               level < 0 ? work->given->mesh.points.count : 0);
    return attempt;
}

static bool is_met(const struct cutting *work, struct outcome outcome)
{
    return outcome.stretch <= work->request.stretch && !outcome.overlaps;
}

static void keep_if_best(struct cutting *work, struct attempt attempt)
{
    struct outcome old = work->best.outcome, new = attempt.outcome;
    bool is_better = is_met(work, old) ? is_met(work, new) && new.seam_length < old.seam_length
                                       : is_met(work, new) || new.stretch < old.stretch;
    is_better |= !work->best.flat;
    free_attempt(is_better ? &work->best : &attempt);
    if (is_better)
        work->best = attempt;
}

static void try_uncut(struct cutting *work)
{
    if (has_obstacle(&work->opening) || foresee_uncut(&work->plan) > hopeless * work->aim)
        return;
    struct attempt attempt = {.surface = copy_surface(work->given)};
    fair_seams(&attempt.surface, work->request.is_held, work->given->mesh.points.count);
    judge(work, &attempt, work->request.stretch);
    keep_if_best(work, attempt);
}

static int tidy(const struct outline *outline)
{
    int changes = cut_necks(outline);
    return changes > 0 ? changes : part_overlaps(outline);
}

/* Flattens the plate's own mesh, and gives the plan the seams that only a pattern shows the need
 * of. */
static void rehearse(struct cutting *work)
{
    struct attempt attempt = draw_plan(work, work->plan.level);
    struct opening opening = measure(work, &attempt);
    struct surface *surface = &attempt.surface;
    int changes = alter_pattern(surface, &opening, attempt.flat, tidy);
    for (int h = 0; h < 3 * surface->mesh.count; h++)
        surface->is_seam[h] &= opening.mesh.twins[h] >= 0;
    if (changes > 0)
        adopt_seams(&work->plan, surface);
    free_opening(&opening);
    free_attempt(&attempt);
}

/* A seam that lies on a crease or through a corner relieves it wholly, but a support of the plate
 * is too soft to. So where there are creases, a plan for much more strain may already do. */
static void allow_for_creases(struct cutting *work)
{
    const struct level *level = &work->plan.levels.items[work->plan.level];
    double length = 0;
    for (int i = 0; i < level->surface.mesh.points.count; i++)
        length += level->creases[i];
    if (length < many_creases * work->plan.size)
        return;
    double foreseen = revise_plan(&work->plan, crease_slack * work->aim);
    struct attempt attempt = draw_plan(work, level_with(&work->plan, SAMPLE_POINTS));
    struct opening opening = measure(work, &attempt);
    work->aim =
        pc_max(work->aim,
               foreseen * pc_min(near_enough * work->request.stretch / attempt.outcome.stretch, 1));
    free_opening(&opening);
    free_attempt(&attempt);
}

/* Until the stretch is met, each plan aims lower than the last. After that, trials for a shorter
 * seam go on only as long as they are cheap. */
static void try_plans(struct cutting *work)
{
    double limit = work->request.stretch, wanted = limit * (1 + near_enough) / 2;
    double last_stretch = INFINITY, last_aim = INFINITY;
    allow_for_creases(work);
    revise_plan(&work->plan, work->aim);
    if (work->plan.network.count > 0)
        rehearse(work);
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double foreseen = revise_plan(&work->plan, work->aim);
        struct attempt attempt = draw_plan(work, -1);
        judge(work, &attempt, promising * limit);
        struct outcome outcome = attempt.outcome;
        bool is_no_shorter = is_met(work, work->best.outcome) &&
                             outcome.seam_length >= work->best.outcome.seam_length;
        keep_if_best(work, attempt);
        if (is_met(work, work->best.outcome)) {
            if (work->best.outcome.stretch >= near_enough * limit || outcome.seam_length == 0 ||
                is_no_shorter ||
                (work->effort > SPARE_EFFORT && work->best.outcome.stretch >= far_off * limit))
                return;
        } else if (foreseen > promising * work->aim && outcome.stretch > limit) {
            if (work->plan.is_persistent || outcome.stretch > hopeless * limit)
                return;
            work->plan.is_persistent = true;
            continue;
        } else if (trial > 0) {
            if (outcome.stretch > promising * limit &&
                outcome.stretch > last_stretch * pow(work->aim / last_aim, least_response))
                return;
            wanted *= near_enough;
        } else if (work->effort > SPARE_EFFORT) {
            wanted *= near_enough;
        }
        last_stretch = outcome.stretch;
        last_aim = work->aim;
        work->aim = foreseen *
                    pc_min(pc_max(wanted / outcome.stretch, 1 / most_correction), most_correction);
    }
}

static struct attempt add_details(struct cutting *work, const struct attempt *last)
{
    struct attempt attempt = {.surface = copy_surface(&last->surface)};
    struct opening opening = open_seams(&attempt.surface);
    bool *is_old = find_seam_points(&attempt.surface);
    /* The stretch falls with the square of the seams' length. */
    double share = pc_min(sqrt(last->outcome.stretch / (near_enough * work->request.stretch)) - 1,
                          detail_share);
    cut_details(&attempt.surface, &opening, last->flat, work->request.stretch,
                share * pc_max(last->outcome.seam_length, work->plan.size), &work->tips);
    fair_seams(&attempt.surface, is_old, attempt.surface.mesh.points.count);
    free(is_old);
    free_opening(&opening);
    judge(work, &attempt, work->request.stretch);
    return attempt;
}

/* Goes on while the stretch falls fast enough to get there within the longest seams. Parting the
 * overlaps may set it back, so a round is judged by the rate of all. */
static void try_details(struct cutting *work)
{
    struct outcome first = work->best.outcome;
    double first_length = pc_max(first.seam_length, work->plan.size);
    double needed = log(first.stretch / work->request.stretch) /
                    log(LONGEST_SEAMS * work->plan.size / first_length);
    for (int round = 1; round <= DETAIL_ROUNDS && !is_met(work, work->best.outcome); round++) {
        struct outcome last = work->best.outcome;
        if (last.overlaps || last.seam_length > LONGEST_SEAMS * work->plan.size ||
            (round > PATIENCE &&
             first.stretch < last.stretch * pow(last.seam_length / first_length, needed / 2)))
            return;
        struct attempt next = add_details(work, &work->best);
        free_attempt(&work->best);
        work->best = next;
    }
}

/* A mesh from CAD has triangles that span whole faces. Seams could not cross those, and the plate
 * could not bend. Halving a fan of slivers costs many points, though. */
static double longest_edge(const struct pc_mesh *mesh)
{
    double longest = coarsest_edge * sqrt(mesh_area(mesh)), total = 0;
    for (int h = 0; h < 3 * mesh->count; h++)
        total += edge_length(mesh, h) > longest ? edge_length(mesh, h) / 2 : 0;
    return pc_max(longest, total / MOST_SPLITS);
}

struct outcome cut_surface(struct surface *surface, struct request request)
{
    struct cutting work = {.given = surface,
                           .surface = copy_surface(surface),
                           .request = request,
                           .aim = strain_per_stretch * log1p(request.stretch),
                           .best.outcome.stretch = INFINITY};
    split_long_edges(&work.surface, longest_edge(&surface->mesh));
    work.opening = open_seams(&work.surface);
    work.plan = open_plan(&work.opening.mesh);
    pc_note("simplified to %d points", work.plan.plate.mesh->points.count);
    try_uncut(&work);
    if (!is_met(&work, work.best.outcome))
        try_plans(&work);
    try_details(&work);
    if (is_met(&work, work.best.outcome) ? request.is_sewn
                                         : work.best.outcome.stretch < revisable * request.stretch)
        revise_seams(&work.best.surface, &work.best.outcome, work.best.flat, surface, request);
    close_plan(&work.plan);
    free_opening(&work.opening);
    free_surface(&work.surface);
    free_surface(surface);
    free(work.best.flat);
    free(work.tips.items);
    *surface = work.best.surface;
    return work.best.outcome;
}
