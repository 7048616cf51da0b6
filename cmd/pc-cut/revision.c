/* A local search on the real pattern, in the manner of OptCuts (Li and others 2018). Each round
 * tries one change in every piece at once, flattens, and keeps those that lower a cost: the work of
 * sewing, plus a price for the area that is stretched too much. The price rises while that area is
 * over its share, and falls while it is under. */
#include "revision.h"

#include "changes.h"
#include "fairing.h"
#include "handles.h"
#include "report.h"

/* The work that a piece and a dart add, as lengths of seam in roots of the area. */
static const double piece_cost = 0.2, tip_cost = 0.12;

/* A piece under this width, 4 mm on a face, is a crumb. One of half of it costs this much more, and
 * so on down to the last share. */
static const double least_width = 0.024, crumb_cost = 1, tiniest = 0.1;

/* Darts under this length are the first to be closed. */
static const double short_dart = 0.05;

/* A new overlap is the price of losing a tiny crumb only. Any change that ends one is kept. */
static const double new_overlap_cost = 4, old_overlap_cost = 1e6;

/* At the first price, the pattern stays about within its stretch, so the search can stop early. */
static const double first_price = 600, price_step = 1.15;

static const double far_off = 1.3; /* times the stretch that is asked for */

enum {
    FEW_PIECES = 6,    /* with no crumb among them, the plan is hard to better */
    FEWEST_ROUNDS = 4, /* which take away most crumbs */
    MOST_ROUNDS = 48,
    MANY_CHANGES = 64, /* with fewer pieces to change, slow progress says nothing */
    EFFORT = 800000    /* points of all rounds, which take about a quarter of a minute */
};

struct revision {
    struct request request;
    struct pattern pattern;
    struct memory memory;
    bool *is_on_given; /* for each of so many points: the user's seams pass it */
    int given_count;
    double price;
};

static double sewing_cost(const struct piece *piece)
{
    return piece->seams / 2 + piece_cost + tip_cost * piece->tips +
           crumb_cost * pc_max(1 / pc_max(width_of(piece) / least_width, tiniest) - 1, 0);
}

/* Infinite unless the pattern meets the request. */
static double total_cost(const struct revision *work)
{
    const struct pattern *pattern = &work->pattern;
    double cost = pattern->stretch <= work->request.stretch ? 0 : INFINITY;
    for (int i = 0; i < pattern->opening.piece_count; i++)
        cost += pattern->pieces[i].overlaps ? INFINITY : sewing_cost(&pattern->pieces[i]);
    return cost;
}

static bool is_simple(const struct pattern *pattern)
{
    int pieces = 0;
    for (const struct piece *piece = pattern->pieces;
         piece < pattern->pieces + pattern->opening.piece_count; piece++) {
        if (piece->seams > 0 && width_of(piece) < least_width)
            return false;
        pieces += piece->seams > 0;
    }
    return pieces <= FEW_PIECES;
}

/* Fairing moves a seam along edges that start from its points. */
static bool comes_from_given(const struct revision *work, int point)
{
    while (point >= work->given_count)
        point = work->pattern.surface.origins[point].from;
    return work->is_on_given[point];
}

static bool is_given(const struct revision *work, int half_edge)
{
    const struct surface *surface = &work->pattern.surface;
    return surface->is_seam[half_edge] &&
           comes_from_given(work, surface->mesh.corners[half_edge]) &&
           comes_from_given(work, pc_head(&surface->mesh, half_edge));
}

/* The kinds take turns at coming first, since a piece has room for only one. */
static struct changes propose(struct revision *work, int round)
{
    struct changes changes = no_changes(&work->pattern, &work->memory);
    double least_excess = tip_cost / work->price;
    propose_parting(&changes);
    if (round % 2 && work->pattern.stretch > work->request.stretch)
        propose_cuts(&changes, least_excess);
    propose_merges(&changes, least_width);
    if (round % 3 == 0)
        propose_closing(&changes, short_dart);
    if (round % 3 == 1)
        propose_cuts(&changes, least_excess);
    propose_merges(&changes, INFINITY);
    propose_closing(&changes, INFINITY);
    propose_cuts(&changes, least_excess);
    for (struct change *change = changes.items; change < changes.items + changes.count; change++)
        for (int i = 0; i < change->half_edges.count; i++)
            if (is_given(work, change->half_edges.items[i]))
                change->half_edges.count = 0;
    return changes;
}

/* Closes the darts that have lost their root: trees of seams that have been changed, and that reach
 * neither the boundary nor a seam of the user's. */
static void close_loose_darts(struct surface *surface, const struct revision *work)
{
    const struct pc_mesh *mesh = &surface->mesh;
    int *trees = pc_new_sets(mesh->points.count);
    bool *is_held = pc_alloc_zeroed(mesh->points.count, sizeof *is_held);
    bool *is_changed = pc_alloc_zeroed(mesh->points.count, sizeof *is_changed);
    for (int h = 0; h < 3 * mesh->count; h++)
        if (surface->is_seam[h] && mesh->twins[h] > h) {
            int a = mesh->corners[h], b = pc_head(mesh, h);
            is_held[a] |= pc_find_set(trees, a) == pc_find_set(trees, b) || pc_on_border(mesh, a) ||
                          pc_on_border(mesh, b) || is_given(work, h);
            pc_join_sets(trees, a, b);
        }
    for (int h = 0; h < 3 * mesh->count; h++) {
        int tree = pc_find_set(trees, mesh->corners[h]);
        is_held[tree] |= is_held[mesh->corners[h]];
        is_changed[tree] |= surface->is_seam[h] != work->pattern.surface.is_seam[h];
    }
    for (int h = 0; h < 3 * mesh->count; h++) {
        int tree = pc_find_set(trees, mesh->corners[h]);
        surface->is_seam[h] &= is_held[tree] || !is_changed[tree];
    }
    free(is_changed);
    free(is_held);
    free(trees);
}

/* Makes the changes on a copy. The parents of a trial's triangles are the present ones. */
static struct pattern apply(const struct revision *work, const struct changes *changes,
                            bool is_trial)
{
    const struct surface *old = &work->pattern.surface;
    struct pattern next = {.surface = copy_surface(old)};
    struct surface *surface = &next.surface;
    for (int triangle = 0; is_trial && triangle < surface->mesh.count; triangle++)
        surface->parents[triangle] = triangle;
    for (int i = 0; i < changes->count; i++) {
        struct pc_ints edges = changes->items[i].half_edges;
        for (int k = 0; k < edges.count; k++)
            set_seam(surface, edges.items[k], !old->is_seam[edges.items[k]]);
    }
    close_loose_darts(surface, work);
    remove_obstacles(surface);
    bool *is_old = find_seam_points(old);
    fair_seams(surface, is_old, old->mesh.points.count);
    free(is_old);
    next.opening = open_seams(surface);
    next.flat = work->request.flatten(surface, &next.opening, work->request.context);
    measure_pattern(&next, work->request.stretch);
    return next;
}

static double cost_of(const struct piece *piece, double price, double overlap_cost)
{
    return sewing_cost(piece) + price * piece->excess + overlap_cost * piece->overlaps;
}

/* Empties the changes that have not lowered the cost of their pieces, and counts the others. */
static int keep_gains(struct changes *changes, const struct pattern *trial, double price)
{
    const struct pattern *old = changes->pattern;
    double *gains = pc_alloc(old->opening.piece_count, sizeof *gains);
    bool *is_counted = pc_alloc_zeroed(trial->opening.piece_count, sizeof *is_counted);
    for (int i = 0; i < old->opening.piece_count; i++)
        gains[i] = cost_of(&old->pieces[i], price, old_overlap_cost);
    for (int triangle = 0; triangle < trial->surface.mesh.count; triangle++) {
        int piece = piece_at(&trial->opening, 3 * triangle);
        int was = piece_at(&old->opening, 3 * trial->surface.parents[triangle]);
        if (!is_counted[piece])
            gains[was] -= cost_of(&trial->pieces[piece], price,
                                  old->pieces[was].overlaps ? old_overlap_cost : new_overlap_cost);
        is_counted[piece] = true;
    }
    int kept = 0;
    for (struct change *change = changes->items; change < changes->items + changes->count;
         change++) {
        const int *pieces = change->pieces;
        if (!(gains[pieces[0]] + (pieces[1] != pieces[0] ? gains[pieces[1]] : 0) > 0))
            change->half_edges.count = 0;
        kept += change->half_edges.count > 0;
    }
    free(is_counted);
    free(gains);
    return kept;
}

/* False if there was nothing left to try. */
static bool run_round(struct revision *work, int round)
{
    struct changes changes = propose(work, round);
    int tried = changes.count;
    struct pattern next = tried ? apply(work, &changes, true) : (struct pattern){0};
    int kept = tried ? keep_gains(&changes, &next, work->price) : 0;
    free_pattern(&next);
    if (kept) {
        next = apply(work, &changes, false);
        free_pattern(&work->pattern);
        work->pattern = next;
    }
    free_changes(&changes);
    pc_note("kept %d of %d changes: %d pieces, stretch %.3g%%", kept, tried,
            work->pattern.opening.piece_count, 100 * work->pattern.stretch);
    work->price *= work->pattern.stretch > work->request.stretch ? price_step : 1 / price_step;
    return tried > 0;
}

/* Whether the stretch is far off, and falls at under half the rate that would get it there. */
static bool lags(const struct revision *work, double first_stretch, double share_of_rounds)
{
    double limit = work->request.stretch, stretch = work->pattern.stretch;
    return stretch > far_off * limit &&
           stretch > first_stretch * pow(limit / first_stretch, share_of_rounds / 2);
}

void revise_seams(struct surface *surface, struct outcome *outcome, const struct vec2 *flat,
                  const struct surface *given, struct request request)
{
    struct revision work = {request,
                            {.surface = copy_surface(surface), .opening = open_seams(surface)},
                            .is_on_given = find_seam_points(given),
                            .given_count = given->mesh.points.count,
                            .price = first_price};
    struct pattern *pattern = &work.pattern;
    int points = pattern->opening.mesh.points.count;
    int given_pieces = pattern->opening.piece_count - outcome->added_pieces;
    pattern->flat = pc_alloc_copy(flat, points, sizeof *flat);
    measure_pattern(pattern, request.stretch);
    double least = total_cost(&work);
    int rounds = (int)pc_max(FEWEST_ROUNDS, pc_min(MOST_ROUNDS, (double)EFFORT / points));
    if (isfinite(least) && is_simple(pattern))
        rounds = 0;
    for (int round = 0; round < rounds && run_round(&work, round); round++) {
        if (isinf(least) && round > FEWEST_ROUNDS && pattern->opening.piece_count > MANY_CHANGES &&
            lags(&work, outcome->stretch, (round + 1.0) / rounds))
            break;
        if (!(total_cost(&work) < least))
            continue;
        least = total_cost(&work);
        free_surface(surface);
        *surface = copy_surface(&pattern->surface);
        *outcome = (struct outcome){pattern->stretch, seam_length(surface),
                                    pattern->opening.piece_count - given_pieces, false};
    }
    free_pattern(pattern);
    free(work.is_on_given);
    free(work.memory.keys);
}
