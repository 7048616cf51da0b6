#include "face_fit.h"

#include "knots.h"
#include "least_squares.h"
#include "methods.h"

/* A face that would keep a smaller share of its samples starts from the doubtful ones too. */
static const double least_sure_share = 0.25;

/* An edge holds a knot cell with this many times the weight of the cell's samples. */
static const double grip = 8;

/* A wrong slope across an edge counts as the rise that it makes over this share of a cell. */
static const double slope_reach = 0.3;

/* Guests count less than a face's own samples, since their feet are less sure. */
static const double guest_weight = 0.5;

/* The stations keep a face in place that has lost its samples to its neighbours. */
static const double anchor_weight = 1e-4;

/* A span is halved if it is longer than this many spacings, and than this share of its cell's other
 * side. */
static const double shortest_span = 1, longer_share = 0.7;

/* Where nothing else helps, the points may be denser than the face's mean. */
static const double stubborn_span = 0.25;

/* A solve costs its control points to the power 1.5. A face that has spent this much, some tens of
 * seconds, gets no more knots. */
static const double budget = 6e7;

struct targets {
    struct vec3 *points;
    struct vec2 *parameters;
    double *weights;
    struct slope *slopes;
    int count, slope_count;
};

bool start_face(struct face *face, struct scatter *scatter, const struct model *model,
                const bool *is_doubtful, struct pc_goal goal)
{
    struct pc_ints own = face->samples;
    int sure = 0, count = 0, rim = 0;
    for (int k = 0; k < own.count; k++)
        sure += !is_doubtful[own.items[k]];
    bool takes_all = sure < pc_max(least_sure_share * (double)own.count, PC_ORDER * PC_ORDER);
    for (int k = 0; k < face->uses.count; k++)
        rim += (int)model->edges[face->uses.items[k] / 2].chains[0].count;
    struct vec3 *points = pc_alloc(own.count + rim, sizeof *points);
    struct pc_fit fit = {.parameters = pc_alloc(own.count + rim, sizeof *fit.parameters)};
    for (int k = 0; k < own.count; k++)
        if (takes_all || !is_doubtful[own.items[k]]) {
            points[count] = model->samples[own.items[k]].at;
            fit.parameters[count++] = to_square(face, model->samples[own.items[k]].in);
        }
    for (int k = 0; k < face->uses.count && takes_all; k++) {
        struct pc_ints chain =
            model->edges[face->uses.items[k] / 2].chains[face->uses.items[k] % 2];
        for (int i = 1; i < chain.count; i++) {
            points[count] = model->points[chain.items[i]];
            fit.parameters[count++] = to_square(face, model->flat[chain.items[i]]);
        }
    }
    fit.points = (struct pc_points){points, count};
    fit.feet = pc_alloc_zeroed(count, sizeof *fit.feet);
    fit_for_trimming(&fit, goal.tolerance);
    scatter->sum += fit.error * count;
    scatter->count += count;
    for (int i = 0; i < count && fit.outcome == PC_FIT_NOISY && !takes_all; i++)
        scatter->largest = pc_max(scatter->largest, vec3_length(fit.feet[i].offset));
    scatter->excess += fit.outcome == PC_FIT_NOISY && !takes_all ? pc_excess(&fit, goal, 1) : 0;
    face->surfaces[ALONE] = pc_new_surface(pc_copy_patch(fit.surface.patches.at));
    face->surfaces[HELD] = pc_new_surface(pc_copy_patch(fit.surface.patches.at));
    face->rest = pc_copy_patch(fit.surface.patches.at);
    pc_free_fit(&fit);
    return fit.outcome != PC_FIT_DEGENERATE;
}

bool *new_blame(const struct face *face)
{
    return pc_alloc_zeroed(patch_of(face, HELD)->s.count + patch_of(face, HELD)->t.count,
                           sizeof(bool));
}

/* The knot cell at a place: its spans, and its size in the pattern. */
static struct vec2 find_cell(int spans[2], const struct face *face, struct vec2 in)
{
    const struct pc_patch *patch = patch_of(face, ALONE);
    struct vec2 at = to_square(face, in);
    spans[0] = pc_basis_at(patch->s, at.x).first;
    spans[1] = pc_basis_at(patch->t, at.y).first;
    return (struct vec2){pc_span_length(patch->s, spans[0]) * face->size.x,
                         pc_span_length(patch->t, spans[1]) * face->size.y};
}

void blame_cell(bool *blame, const struct face *face, struct vec2 in, bool is_stubborn)
{
    int spans[2];
    struct vec2 cell = find_cell(spans, face, in);
    struct frame frame = face_frame(face, HELD, in);
    double width = cell.x * vec3_length(frame.s), height = cell.y * vec3_length(frame.t);
    double least = pc_max((is_stubborn ? stubborn_span : shortest_span) * face->spacing,
                          longer_share * pc_max(width, height));
    blame[spans[0]] |= width > least;
    blame[patch_of(face, HELD)->s.count + spans[1]] |= height > least;
}

static void add_target(struct targets *targets, const struct face *face, struct vec3 point,
                       struct vec2 in, double weight)
{
    targets->points[targets->count] = point;
    targets->parameters[targets->count] = to_square(face, in);
    targets->weights[targets->count++] = weight;
}

/* The station, and the present slope across the edge, laid into the common tangent plane. */
static void add_grip(struct targets *targets, const struct face *face, const struct edge *edge,
                     int side, int k)
{
    const struct station *station = &edge->stations[k];
    struct vec2 in = station->in[side];
    struct vec2 way = vec2_sub(station[k + 1 < edge->count].in[side], station[-(k > 0)].in[side]);
    double step = vec2_length(way);
    if (!(step > 0))
        return;
    int spans[2];
    struct vec2 cell = find_cell(spans, face, in), across = {way.y / step, -way.x / step};
    double width = 1 / hypot(across.x / cell.x, across.y / cell.y);
    double weight =
        grip * station->weight * pc_max(width * step / 2 / (face->spacing * face->spacing), 1);
    add_target(targets, face, station->at, in, weight);
    across = vec2_scale(across, slope_reach * width);
    struct vec3 slope = along_frame(face_frame(face, HELD, in), across);
    double rise = station->smoothness * vec3_dot(slope, station->normal);
    targets->slopes[targets->slope_count++] =
        (struct slope){to_square(face, in),
                       {across.x / face->size.x, across.y / face->size.y},
                       vec3_sub(slope, vec3_scale(station->normal, rise)),
                       station->smoothness * weight};
}

/* Replaces a surface by the best on the knots of `patch`, which it takes over. */
static void fit_surface(struct face *face, enum version version, struct pc_patch patch,
                        const struct model *model)
{
    int64_t stations = 0;
    for (int k = 0; k < face->uses.count; k++)
        stations += model->edges[face->uses.items[k] / 2].count;
    int64_t most = face->samples.count + face->guests.count + stations;
    struct targets targets = {pc_alloc(most, sizeof(struct vec3)),
                              pc_alloc(most, sizeof(struct vec2)), pc_alloc(most, sizeof(double)),
                              .slopes = pc_alloc(stations, sizeof(struct slope))};
    for (int k = 0; k < face->samples.count; k++) {
        const struct sample *sample = &model->samples[face->samples.items[k]];
        add_target(&targets, face, sample->at, sample->in, sample->weight);
    }
    for (int k = 0; k < face->guests.count; k++) {
        const struct sample *sample = &model->samples[face->guests.items[k]];
        add_target(&targets, face, sample->at, sample->guest.in,
                   guest_weight * sample->guest.weight * sample->weight);
    }
    for (const int *use = face->uses.items; use < face->uses.items + face->uses.count; use++) {
        const struct edge *edge = &model->edges[*use / 2];
        for (int k = 0; k < edge->count; k++)
            if (version == HELD && is_shared(edge))
                add_grip(&targets, face, edge, *use % 2, k);
            else
                add_target(&targets, face, edge->stations[k].at, edge->stations[k].in[*use % 2],
                           anchor_weight);
    }
    struct samples samples = {targets.points,
                              targets.parameters,
                              targets.count,
                              1,
                              .weights = targets.weights,
                              .slopes = targets.slopes,
                              .slope_count = targets.slope_count};
    face->spent += pow(patch.s.count * patch.t.count, 1.5);
    if (fit_net(&patch, samples,
                (struct fairing){.like = patch_of(face, ALONE),
                                 .is_trimmed = true,
                                 .rest = face->rest.controls})) {
        pc_free_patch(patch_of(face, version));
        *patch_of(face, version) = patch;
    } else {
        pc_free_patch(&patch);
    }
    free(targets.points);
    free(targets.parameters);
    free(targets.weights);
    free(targets.slopes);
}

/* A sample that is too far from an edge keeps its foot there, and so draws the edge to it. */
static void find_feet(const struct face *face, struct model *model)
{
    for (int k = 0; k < face->samples.count; k++) {
        struct sample *sample = &model->samples[face->samples.items[k]];
        if (!sample->is_outside || sample->weight <= 1 || !is_shared(&model->edges[sample->edge]))
            sample->in = face_foot(face, ALONE, sample->at, sample->in).at;
    }
    for (int k = 0; k < face->guests.count; k++) {
        struct sample *sample = &model->samples[face->guests.items[k]];
        sample->guest.in = face_foot(face, ALONE, sample->at, sample->guest.in).at;
    }
}

void refit_face(struct face *face, struct model *model, const bool *blame)
{
    if (blame && face->spent < budget)
        halve_cells(&face->rest, blame, MOST_GRID);
    struct pc_patch patch = pc_copy_patch(&face->rest);
    find_feet(face, model);
    fit_surface(face, ALONE, patch, model);
    find_feet(face, model);
    pc_free_patch(patch_of(face, HELD));
    *patch_of(face, HELD) = pc_copy_patch(patch_of(face, ALONE));
}

void hold_face(struct face *face, const struct model *model)
{
    for (int k = 0; k < face->uses.count; k++)
        if (is_shared(&model->edges[face->uses.items[k] / 2])) {
            fit_surface(face, HELD, pc_copy_patch(patch_of(face, ALONE)), model);
            return;
        }
}
