#include "sample.h"

#include "alloc.h"
#include "geometry.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

/* Cells along each parameter: enough that density steps by about 1% from one to the next. */
enum { CELLS = 128 };

/* Scan lines are this many times as far apart as their points. */
static const double line_ratio = 15;

/* Uneven sampling raises u to this power, which crowds a sixth of the points into 1% of its range.
 */
static const double uneven_power = 2.5;

/* A grid may have this share more or fewer rows than is ideal, to come closer to the count. */
static const double row_slack = 0.04;

/* A shape's measurements, from a table of cells over its parameters. */
struct survey {
    double *sizes;      /* the area of each cell, or its length on a curve */
    int rows;           /* of CELLS cells each */
    double size, share; /* the total size of the cells that the shape uses, and their share */
    double aspect;      /* how much longer a surface is along u than along v */
};

static bool contains(const struct shape *shape, struct vec2 at)
{
    return !shape->contains || shape->contains(at.x, at.y);
}

static void survey_curve(struct survey *survey, const struct shape *shape)
{
    for (int cell = 0; cell < CELLS; cell++) {
        double ends[2 * MOST_AXES] = {0};
        shape->curve(ends, (double)cell / CELLS);
        shape->curve(ends + MOST_AXES, (cell + 1.0) / CELLS);
        survey->sizes[cell] = pc_distance((struct pc_coordinates){ends, 2, MOST_AXES}, 0, 1);
        survey->size += survey->sizes[cell];
    }
}

static void survey_surface(struct survey *survey, const struct shape *shape)
{
    const double half = 0.5 / CELLS;
    double length_u = 0, length_v = 0;
    for (int row = 0; row < CELLS; row++)
        for (int column = 0; column < CELLS; column++) {
            double u = (2 * column + 1) * half, v = (2 * row + 1) * half;
            struct vec3 du = vec3_sub(shape->surface(u + half, v), shape->surface(u - half, v));
            struct vec3 dv = vec3_sub(shape->surface(u, v + half), shape->surface(u, v - half));
            double area = survey->sizes[row * CELLS + column] = vec3_length(vec3_cross(du, dv));
            if (!contains(shape, (struct vec2){u, v}))
                continue;
            survey->size += area;
            survey->share += 1.0 / (CELLS * CELLS);
            length_u += vec3_length(du);
            length_v += vec3_length(dv);
        }
    survey->aspect = length_u / length_v;
}

static struct survey survey_shape(const struct shape *shape)
{
    struct survey survey = {.rows = shape->curve ? 1 : CELLS};
    survey.sizes = pc_alloc(survey.rows * CELLS, sizeof *survey.sizes);
    if (shape->curve)
        survey_curve(&survey, shape);
    else
        survey_surface(&survey, shape);
    return survey;
}

static struct sample scatter(struct request request, const struct survey *survey, gsl_rng *random)
{
    struct sample sample = {.parameters = pc_alloc(request.count, sizeof(struct vec2))};
    gsl_ran_discrete_t *cells =
        gsl_ran_discrete_preproc((size_t)survey->rows * CELLS, survey->sizes);
    while (sample.count < request.count) {
        div_t cell = div((int)gsl_ran_discrete(random, cells), CELLS);
        struct vec2 at = {(cell.rem + gsl_rng_uniform(random)) / CELLS, 0};
        if (request.shape->surface)
            at.y = (cell.quot + gsl_rng_uniform(random)) / CELLS;
        if (request.sampling == SAMPLING_UNEVEN)
            at.x = pow(at.x, uneven_power);
        if (contains(request.shape, at))
            sample.parameters[sample.count++] = at;
    }
    gsl_ran_discrete_free(cells);
    return sample;
}

/* Of the row counts near the ideal, the one whose full rows come closest to the number of nodes. */
static int choose_rows(double nodes, double ideal)
{
    int best = (int)pc_min(pc_max(round(ideal), 1), round(nodes));
    for (int step = 1; step <= row_slack * ideal; step++)
        for (int rows = (int)round(ideal) - step, side = 0; side < 2; side++, rows += 2 * step)
            if (fabs(remainder(nodes, rows)) < fabs(remainder(nodes, best)))
                best = rows;
    return best;
}

static double node_position(int node, int count, bool inset)
{
    return inset || count == 1 ? (node + 0.5) / count : (double)node / (count - 1);
}

static struct sample lay_grid(struct request request, const struct survey *survey)
{
    const struct shape *shape = request.shape;
    int rows = 1, columns = request.count;
    if (shape->surface) {
        double nodes = request.count / survey->share;
        double ratio = request.sampling == SAMPLING_LINES ? line_ratio : 1;
        rows = choose_rows(nodes, sqrt(nodes / (ratio * survey->aspect)));
        columns = (int)round(nodes / rows);
    }
    struct sample sample = {.parameters = pc_alloc((int64_t)rows * columns, sizeof(struct vec2))};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            struct vec2 at = {node_position(column, columns, shape->inset_u),
                              shape->curve ? 0 : node_position(row, rows, shape->inset_v)};
            if (contains(shape, at))
                sample.parameters[sample.count++] = at;
        }
    return sample;
}

struct sample sample_shape(struct request request)
{
    /* GSL takes a seed of 0 to mean another one. */
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, (unsigned long)request.seed + 1);

    struct survey survey = survey_shape(request.shape);
    bool is_regular = request.sampling == SAMPLING_GRID || request.sampling == SAMPLING_LINES;
    struct sample sample =
        is_regular ? lay_grid(request, &survey) : scatter(request, &survey, random);
    if (is_regular && sample.count > 0)
        gsl_ran_shuffle(random, sample.parameters, (size_t)sample.count, sizeof(struct vec2));

    int dimension = shape_dimension(request.shape);
    sample.coordinates = pc_alloc(sample.count, (size_t)dimension * sizeof(double));
#pragma omp parallel for
    for (int i = 0; i < sample.count; i++)
        evaluate_shape(sample.coordinates + (int64_t)i * dimension, request.shape,
                       sample.parameters[i]);

    double spacing = pow(survey.size / sample.count, request.shape->curve ? 1 : 0.5);
    if (request.noise > 0)
        for (int64_t i = 0; i < (int64_t)sample.count * dimension; i++)
            sample.coordinates[i] += gsl_ran_gaussian_ziggurat(random, request.noise * spacing);
    free(survey.sizes);
    gsl_rng_free(random);
    return sample;
}
