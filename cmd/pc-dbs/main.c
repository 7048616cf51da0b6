#include "dbs.h"
#include "pctools.h"
#include "sides_file.h"
#include "surface/job.h"

#include <float.h>

struct options {
    struct pc_options common;
    struct dbs_settings settings;
    double tolerance;
    const char *sides;
};

static struct options parse_options(int argc, char **argv)
{
    struct options options = {.settings = {.levels = 4, .grid = 11, .gamma = 0.1}};
    const struct pc_option rows[] = {
        {"tolerance", 0, "D", "reach a mean distance of D, or fail (default: 1/2690 of the size)",
         .real = &options.tolerance, .min = DBL_MIN, .max = DBL_MAX},
        {"levels", 0, "N", "quarter a patch at most N times (default: 4)",
         .integer = &options.settings.levels, .min = 0, .max = MOST_LEVELS},
        {"grid", 0, "N", "let a patch's grid grow to N x N points (default: 11)",
         .integer = &options.settings.grid, .min = PC_ORDER, .max = MOST_GRID},
        {"gamma", 0, "G", "weigh smoothness by G, and nearness by 1 - G (default: 0.1)",
         .real = &options.settings.gamma, .min = 0, .max = 1},
        {"sides", 0, "FILE",
         "take the four sides from FILE: x y z lines, a blank line between sides",
         .text = &options.sides},
        {0}};
    struct pc_tool tool = {"pc-dbs",
                           "Fits a quadtree of B-spline patches to a scan, and parameterizes it.",
                           .options = rows};
    options.common = pc_parse_options(argc, argv, &tool);
    return options;
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_outline sides = options.sides ? read_sides(options.sides) : (struct pc_outline){0};
    struct pc_stream *stream = pc_read(options.common.input);
    struct pc_job job = pc_start_job(stream, options.tolerance, options.sides ? &sides : NULL);

    pc_progress("fitting");
    for (int k = 0; k < job.count; k++)
        fit_base_surfaces(&job.pieces[k], job.goal, options.settings);
    pc_finish_job(stream, &job,
                  job.pieces->parameters ? "raise --levels or --grid"
                                         : "raise --levels or --grid, run pc-solve first");
    return pc_write(stream, &options.common);
}
