#include "fit.h"
#include "pctools.h"
#include "surface/job.h"

#include <float.h>

enum method { LEAST_SQUARES, CLOUGH_TOCHER };

struct options {
    struct pc_options common;
    int method, grid;
    double tolerance;
};

static struct options parse_options(int argc, char **argv)
{
    struct options options = {0};
    static const char *const methods[] = {"lsq", "clough-tocher", NULL};
    const struct pc_option rows[] = {
        {"method", 0, NULL, "least squares (default), or interpolation of a mesh",
         .choice = &options.method, .choices = methods},
        {"tolerance", 0, "D", "reach a mean distance of D, or fail (default: 1/2690 of the size)",
         .real = &options.tolerance, .min = DBL_MIN, .max = DBL_MAX},
        {"grid", 0, "N", "use N x N control points (default: as needed; 40 for clough-tocher)",
         .integer = &options.grid, .min = PC_ORDER, .max = MOST_GRID},
        {0}};
    struct pc_tool tool = {"pc-fit", "Fits one B-spline surface to each part of a solved scan.",
                           .options = rows};
    options.common = pc_parse_options(argc, argv, &tool);
    return options;
}

/* What may bring a surface nearer. */
static const char *cure(const struct options *options, const struct pc_piece *piece)
{
    if (options->grid || options->method == CLOUGH_TOCHER)
        return "raise --grid";
    return piece->mesh.count ? "fit a smaller crop of the scan" : "start from pc-mesh";
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_stream *stream = pc_read(options.common.input);
    pc_require_parameters(stream);
    bool is_as_published = options.method == CLOUGH_TOCHER && options.tolerance == 0;
    struct pc_job job = pc_start_job(
        stream, (struct pc_brief){options.tolerance,
                                  .use = is_as_published ? PC_USE_AS_GIVEN : PC_USE_SPREAD});

    pc_progress("fitting");
    for (struct pc_piece *piece = job.pieces; piece < job.pieces + job.count; piece++)
        if (options.method == LEAST_SQUARES)
            fit_by_refinement(piece, job.goal, options.grid);
        else if (piece->mesh.count)
            fit_by_resampling(piece, job.goal, options.grid);
        else
            pc_fail(PC_EXIT_USAGE,
                    "%s has no faces in part %d; run pc-delaunay first, or use "
                    "--method lsq",
                    stream->source, job.placements[piece - job.pieces].part);
    pc_finish_job(stream, &job, cure(&options, job.pieces));
    return pc_write(stream, &options.common);
}
