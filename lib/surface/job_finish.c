#include "job.h"

#include "folds.h"
#include "pctools.h"

#include <stdio.h>

/* A mean distance of this many default tolerances, a hundredth of the scan's size, is unusual
 * for a scanner's noise. */
static const double gross_error = 27;

/* To three digits, upwards, so that a tolerance copied from a message can be met. */
static double round_up(double value)
{
    double unit = pow(10, floor(log10(value)) - 2);
    return ceil(value / unit) * unit;
}

static void report_error(const struct pc_piece *piece, struct pc_goal goal, const char *name,
                         const char *cure)
{
    if (piece->outcome == PC_FIT_DEGENERATE)
        pc_fail(PC_EXIT_GEOMETRY, "%s: the parameters lie on one line; run pc-solve again", name);
    pc_note("%s: mean distance %.3g; tolerance %.3g", name, piece->error, goal.tolerance);
    if (piece->error <= goal.tolerance)
        return;
    bool is_noisy = piece->outcome == PC_FIT_NOISY;
    if (goal.is_binding && is_noisy)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: cannot meet the tolerance %g: the mean distance reached is %.3g, which is the "
                "scatter of the points; raise --tolerance, or leave it out",
                name, goal.tolerance, round_up(piece->error));
    if (goal.is_binding)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: cannot meet the tolerance %g: the mean distance reached is %.3g; %s, "
                "raise --tolerance, or leave it out",
                name, goal.tolerance, round_up(piece->error), cure);
    if (is_noisy && piece->error > gross_error * goal.tolerance)
        pc_warn("%s: the points scatter by %.3g about the surface; if the scan is not that thick, "
                "the surface has missed a sheet of it",
                name, piece->error);
    if (!is_noisy)
        pc_warn("%s: the mean distance reached is %.3g, over the default tolerance %.3g; %s", name,
                piece->error, goal.tolerance, cure);
}

static void report_folds(const struct pc_surface *surface, struct vec3 origin, const char *name)
{
    struct pc_folds folds = pc_find_folds(surface->patches, PC_CUSP);
    if (folds.count) {
        struct vec3 place =
            vec3_add(pc_patch_point(pc_patch_at(surface, *folds.at), *folds.at), origin);
        pc_warn("%s: the surface folds near %.9g %.9g %.9g (places: %d); raise --tolerance, choose "
                "other corners with pc-boundary, or crop the scan",
                name, place.x, place.y, place.z, (int)folds.count);
    }
    free(folds.at);
}

/* The ends of the range are exact. */
static double stretch(double share, double low, double high)
{
    return share < 1 ? low + share * (high - low) : high;
}

static struct vec2 place_parameters(struct vec2 at, struct pc_box rectangle)
{
    return (struct vec2){stretch(at.x, rectangle.low.x, rectangle.high.x),
                         stretch(at.y, rectangle.low.y, rectangle.high.y)};
}

/* Strays took no part in the fit, but have a distance like any other point. */
static void measure_strays(double *distances, struct vec2 *parameters, const struct pc_job *job)
{
    struct pc_ints rows = {0};
    for (int i = 0; i < job->points.count; i++)
        if (job->owners[i] < 0)
            pc_push(&rows, i);
    struct vec3 *points = pc_alloc(rows.count, sizeof *points);
    struct pc_foot *feet = pc_alloc(rows.count, sizeof *feet);
    for (int k = 0; k < job->count; k++) {
        for (int i = 0; i < rows.count; i++) {
            points[i] = vec3_sub(job->points.at[rows.items[i]], job->placements[k].origin);
            feet[i] = (struct pc_foot){.offset.x = INFINITY};
        }
        pc_find_better_feet(feet, &job->pieces[k].surface,
                            (struct pc_points){points, (int)rows.count}, 1, 0);
        for (int i = 0; i < rows.count; i++)
            if (k == 0 || vec3_length(feet[i].offset) < distances[rows.items[i]]) {
                distances[rows.items[i]] = vec3_length(feet[i].offset);
                parameters[rows.items[i]] =
                    place_parameters(feet[i].at, job->placements[k].rectangle);
            }
    }
    free(feet);
    free(points);
    free(rows.items);
}

static void add_feet(struct pc_stream *stream, const struct pc_job *job)
{
    struct vec2 *parameters = pc_alloc(job->points.count, sizeof *parameters);
    double *distances = pc_add_doubles(stream, "vertex", "distance");
#pragma omp parallel for
    for (int i = 0; i < job->points.count; i++)
        if (job->owners[i] >= 0) {
            const struct pc_foot *foot = &job->pieces[job->owners[i]].feet[job->places[i]];
            parameters[i] = place_parameters(foot->at, job->placements[job->owners[i]].rectangle);
            distances[i] = vec3_length(foot->offset);
        }
    measure_strays(distances, parameters, job);
    pc_add_parameters(stream, parameters);
    free(parameters);
}

static void place_patch(struct pc_patch *patch, const struct pc_placement *placement)
{
    struct pc_box rectangle = placement->rectangle;
    for (int i = 0; i < patch->s.count + PC_ORDER; i++)
        patch->s.at[i] = stretch(patch->s.at[i], rectangle.low.x, rectangle.high.x);
    for (int i = 0; i < patch->t.count + PC_ORDER; i++)
        patch->t.at[i] = stretch(patch->t.at[i], rectangle.low.y, rectangle.high.y);
    for (int i = 0; i < patch->s.count * patch->t.count; i++)
        patch->controls[i] = vec3_add(patch->controls[i], placement->origin);
    patch->part = placement->part;
}

/* Moves the pieces' patches out of their own frames. */
static void add_patches(struct pc_stream *stream, struct pc_job *job)
{
    struct pc_patches all = {0};
    int64_t capacity = 0;
    for (int k = 0; k < job->count; k++) {
        struct pc_patches own = job->pieces[k].surface.patches;
        all.at = pc_reserve(all.at, &capacity, all.count + own.count, sizeof *all.at);
        for (int i = 0; i < own.count; i++) {
            place_patch(&own.at[i], &job->placements[k]);
            all.at[all.count++] = own.at[i];
        }
    }
    pc_add_patches(stream, all);
    free(all.at);
}

void pc_finish_job(struct pc_stream *stream, struct pc_job *job, const char *cure)
{
    char name[1024];
    for (int k = 0; k < job->count; k++) {
        snprintf(name, sizeof name, job->count > 1 ? "%s, part %d" : "%s", stream->source,
                 job->placements[k].part);
        report_error(&job->pieces[k], job->goal, name, cure);
        report_folds(&job->pieces[k].surface, job->placements[k].origin, name);
    }
    pc_drop_graph(stream);
    pc_drop_element(stream, "face");
    pc_drop_element(stream, "tristrips");
    pc_drop_property(stream, "vertex", "pinned");
    pc_drop_property(stream, "vertex", "distortion");
    add_feet(stream, job);
    add_patches(stream, job);

    for (int k = 0; k < job->count; k++)
        pc_free_piece(&job->pieces[k]);
    free(job->pieces);
    free(job->placements);
    free(job->owners);
    free(job->places);
}
