/* pc-sample: seeded points on test surfaces and curves. */
#include "pctools.h"
#include "sample.h"

#include <limits.h>

enum { MOST_NOISE = 1000000 };

struct options {
    struct pc_options common;
    struct request request;
    bool parameters;
};

static struct options parse_options(int argc, char **argv)
{
    static const char *const samplings[] = {"random", "grid", "lines", "uneven", NULL};
    const char *names[SHAPE_COUNT + 1] = {0};
    for (int i = 0; i < SHAPE_COUNT; i++)
        names[i] = shapes[i].name;

    struct options options = {.request = {.count = 10000, .seed = 1}};
    struct request *request = &options.request;
    int shape = 0, sampling = SAMPLING_RANDOM;
    const struct pc_option table[] = {
        {"shape", 0, NULL, "the surface or curve (default: dome)", .choice = &shape,
         .choices = names},
        {"points", 'n', "N", "make N points (default: 10000)", .integer = &request->count, .min = 1,
         .max = PC_MOST_POINTS},
        {"sampling", 0, NULL, "how the points are spread (default: random)", .choice = &sampling,
         .choices = samplings},
        {"noise", 0, "X", "add Gaussian noise of X point spacings", .real = &request->noise,
         .max = MOST_NOISE},
        {"seed", 0, "N", "choose another sample (default: 1)", .integer = &request->seed,
         .max = INT_MAX},
        {"parameters", 0, NULL, "add the true parameters as u and v", .flag = &options.parameters},
        {0}};
    const struct pc_tool tool = {"pc-sample", "Makes seeded points on a test surface or curve.",
                                 table, .reads_nothing = true};
    options.common = pc_parse_options(argc, argv, &tool);
    request->shape = &shapes[shape];
    request->sampling = (enum sampling)sampling;
    if (request->shape->curve && sampling == SAMPLING_LINES)
        pc_fail(PC_EXIT_USAGE, "%s is a curve, and has no scan lines; use --sampling grid",
                names[shape]);
    return options;
}

static void add_column(struct pc_stream *stream, const char *name, const double *values, int stride)
{
    double *column = pc_add_doubles(stream, "vertex", name);
    for (int64_t i = 0, count = pc_count(stream, "vertex"); i < count; i++)
        column[i] = values[i * stride];
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    const struct shape *shape = options.request.shape;
    struct sample sample = sample_shape(options.request);
    if (sample.count == 0)
        pc_fail(PC_EXIT_USAGE, "so coarse a grid misses the %s; raise -n", shape->name);

    struct pc_stream *stream = pc_new_stream();
    pc_add_element(stream, "vertex", sample.count);
    for (int axis = 0; axis < shape_dimension(shape); axis++)
        add_column(stream, pc_axis_name(axis), sample.coordinates + axis, shape_dimension(shape));
    if (options.parameters) {
        add_column(stream, "u", (const double *)sample.parameters, 2);
        add_column(stream, "v", (const double *)sample.parameters + 1, 2);
    }
    free(sample.coordinates);
    free(sample.parameters);
    return pc_write(stream, &options.common);
}
