/* Least-squares spline fitting with a thin-plate term. The normal equations are solved by sparse
 * Cholesky factorization, which does not mind how weakly a hole is determined. */
#include "least_squares.h"

#include "alloc.h"
#include "bending.h"
#include "report.h"
#include "spline/surface.h"

#include <cholmod.h>

/* A control point is coupled to those up to three columns and rows away. By symmetry, only its own
 * row and those above are stored. */
enum { WIDTH = 2 * PC_DEGREE + 1 };

struct equation {
    double couplings[PC_ORDER][WIDTH];
    struct vec3 right;
    int samples; /* in the cell that starts at this control point */
};

/* The energy of a knot cell, in units of its own size, counts as this many points. That smooths
 * over a quarter of a cell that holds one point, and over a tenth of one that holds fifty. */
static const double stiffness = 0.005;

/* A cell in a hole is stiffer by this factor for each sample that it lacks. Otherwise it would
 * carry on, and magnify, whatever slope the last few points at its rim happen to have. */
static const double hole_stiffness = 2;

/* Inner points would pull the border off the outline, to suit parameters that are yet to be
 * corrected. So a point of the outline also counts for this share of the samples in its cell, and a
 * corner for the whole side of that cell. In small cells, where an outline is ragged, that is
 * little. */
static const double outline_weight = 0.1;

static struct equation *equation_at(struct equation *equations, const struct pc_patch *patch, int i,
                                    int j)
{
    return equations + j * patch->s.count + i;
}

/* Adds the Kronecker product of two matrices, at the cell whose first control is i, j. */
static inline void add_product(struct equation *corner, int columns, double s[][PC_ORDER],
                               double t[][PC_ORDER], double weight)
{
    for (int j = 0; j < PC_ORDER; j++)
        for (int i = 0; i < PC_ORDER; i++)
            for (int b = j; b < PC_ORDER; b++) {
                double *couplings = &corner[j * columns + i].couplings[b - j][PC_DEGREE - i];
                double factor = weight * t[j][b];
                for (int a = 0; a < PC_ORDER; a++)
                    couplings[a] += factor * s[i][a];
            }
}

static void add_square(double matrix[][PC_ORDER], const double *values, double weight)
{
    for (int i = 0; i < PC_ORDER; i++)
        for (int j = 0; j < PC_ORDER; j++)
            matrix[i][j] += weight * values[i] * values[j];
}

static void add_point(struct equation *equations, const struct pc_patch *patch, struct vec3 point,
                      struct vec2 parameters, double weight, int sides)
{
    struct pc_basis s = pc_basis_at(patch->s, parameters.x);
    struct pc_basis t = pc_basis_at(patch->t, parameters.y);
    struct equation *corner = equation_at(equations, patch, s.first, t.first);
    weight *= sides ? pow(outline_weight * corner->samples, sides == 1 ? 1 : 1.5) : 1;
    corner->samples += !sides;
    double s_square[PC_ORDER][PC_ORDER] = {0}, t_square[PC_ORDER][PC_ORDER] = {0};
    add_square(s_square, s.of[0], 1);
    add_square(t_square, t.of[0], 1);
    add_product(corner, patch->s.count, s_square, t_square, weight);
    for (int j = 0; j < PC_ORDER; j++)
        for (int i = 0; i < PC_ORDER; i++) {
            struct vec3 *right = &corner[j * patch->s.count + i].right;
            *right = vec3_add(*right, vec3_scale(point, weight * s.of[0][i] * t.of[0][j]));
        }
}

static void add_slope(struct equation *equations, const struct pc_patch *patch, struct slope slope)
{
    struct pc_basis s = pc_basis_at(patch->s, slope.at.x), t = pc_basis_at(patch->t, slope.at.y);
    double factors[PC_ORDER * PC_ORDER];
    for (int k = 0; k < PC_ORDER * PC_ORDER; k++)
        factors[k] = slope.way.x * s.of[1][k % PC_ORDER] * t.of[0][k / PC_ORDER] +
                     slope.way.y * s.of[0][k % PC_ORDER] * t.of[1][k / PC_ORDER];
    for (int k = 0; k < PC_ORDER * PC_ORDER; k++) {
        int i = k % PC_ORDER, j = k / PC_ORDER;
        struct equation *own = equation_at(equations, patch, s.first + i, t.first + j);
        own->right = vec3_add(own->right, vec3_scale(slope.derivative, slope.weight * factors[k]));
        for (int m = k - i; m < PC_ORDER * PC_ORDER; m++)
            own->couplings[m / PC_ORDER - j][PC_DEGREE + m % PC_ORDER - i] +=
                slope.weight * factors[k] * factors[m];
    }
}

static void add_energy(struct equation *equations, const struct pc_patch *patch,
                       struct fairing fairing, double samples)
{
    struct span_products *s = integrate_spans(patch->s), *t = integrate_spans(patch->t);
    int columns = patch->s.count;
    for (int j = 0; j < patch->t.count - PC_DEGREE; j++)
        for (int i = 0; i < columns - PC_DEGREE; i++) {
            struct bending bending = cell_bending(patch, i, j, fairing.like);
            double expected = samples * pc_span_length(patch->s, i) * pc_span_length(patch->t, j);
            double present = 1 + equation_at(equations, patch, i, j)->samples;
            double weight = stiffness * (1 + hole_stiffness * expected / (present * present)) *
                            (fairing.factors ? fairing.factors[j * columns + i] : 1);
            for (int d = 0; d < 3; d++)
                for (int e = 0; e < 3; e++)
                    add_product(equation_at(equations, patch, i, j), columns, s[i].of[d][e],
                                t[j].of[2 - d][2 - e], weight * bending.of[d][e]);
        }
    free(s);
    free(t);
}

/* Makes the energy, which is all that the equations have so far, that of the change from `rest`. */
static void add_rest(struct equation *equations, const struct pc_patch *patch,
                     const struct vec3 *rest)
{
    int columns = patch->s.count, rows = patch->t.count;
    for (int own = 0; own < columns * rows; own++)
        for (int up = 0; up < PC_ORDER && own / columns + up < rows; up++)
            for (int over = up ? -PC_DEGREE : 1; over <= PC_DEGREE; over++) {
                if (own % columns + over < 0 || own % columns + over >= columns)
                    continue;
                int other = own + up * columns + over; /* each row of the energy adds up to 0 */
                struct vec3 pull = vec3_scale(vec3_sub(rest[other], rest[own]),
                                              equations[own].couplings[up][over + PC_DEGREE]);
                equations[own].right = vec3_add(equations[own].right, pull);
                equations[other].right = vec3_sub(equations[other].right, pull);
            }
}

/* The lower triangle, by columns. The caller frees p, i and x. */
static cholmod_sparse compress(const struct equation *equations, int columns, int rows)
{
    int count = columns * rows, used = 0;
    int *starts = pc_alloc_zeroed(count + 1, sizeof *starts);
    int *indices = pc_alloc(count, sizeof(int[PC_ORDER][WIDTH]));
    double *values = pc_alloc(count, sizeof equations->couplings);
    for (int control = 0; control < count; control++) {
        int i = control % columns, j = control / columns;
        for (int up = 0; up < PC_ORDER && j + up < rows; up++)
            for (int over = up ? -PC_DEGREE : 0; over <= PC_DEGREE; over++)
                if (i + over >= 0 && i + over < columns) {
                    indices[used] = control + up * columns + over;
                    values[used++] = equations[control].couplings[up][over + PC_DEGREE];
                }
        starts[control + 1] = used;
    }
    return (cholmod_sparse){.nrow = (size_t)count,
                            .ncol = (size_t)count,
                            .nzmax = (size_t)used,
                            .p = starts,
                            .i = indices,
                            .x = values,
                            .stype = -1,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

static bool solve(struct pc_patch *patch, const struct equation *equations)
{
    int count = patch->s.count * patch->t.count;
    double *columns = pc_alloc(count, sizeof(struct vec3));
    for (int i = 0; i < count; i++) {
        columns[i] = equations[i].right.x;
        columns[count + i] = equations[i].right.y;
        columns[2 * count + i] = equations[i].right.z;
    }
    cholmod_dense right = {.nrow = (size_t)count,
                           .ncol = 3,
                           .nzmax = 3 * (size_t)count,
                           .d = (size_t)count,
                           .x = columns,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    cholmod_sparse matrix = compress(equations, patch->s.count, patch->t.count);

    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL; /* a threaded BLAS would make the last bits vary */
    common.final_ll = true;                 /* so that a pivot below zero is noticed */
    cholmod_factor *factor = NULL;
#pragma omp critical(ordering) /* METIS has one random generator for all threads */
    factor = cholmod_analyze(&matrix, &common);
    bool is_definite = factor && cholmod_factorize(&matrix, factor, &common) && !common.status;
    cholmod_dense *solution = is_definite ? cholmod_solve(CHOLMOD_A, factor, &right, &common) : 0;
    if (common.status < 0)
        pc_fail(PC_EXIT_IO, "out of memory for %d control points; raise --tolerance", count);
    for (int i = 0; solution && i < count; i++) {
        const double *x = solution->x;
        patch->controls[i] = (struct vec3){x[i], x[count + i], x[2 * count + i]};
    }
    cholmod_free_dense(&solution, &common);
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    free(matrix.p);
    free(matrix.i);
    free(matrix.x);
    free(columns);
    return is_definite;
}

bool fit_net(struct pc_patch *patch, struct samples samples, struct fairing fairing)
{
    struct equation *equations =
        pc_alloc_zeroed(patch->s.count * patch->t.count, sizeof *equations);
    if (fairing.is_trimmed)
        add_energy(equations, patch, fairing, 0);
    if (fairing.rest)
        add_rest(equations, patch, fairing.rest);
    for (int i = 0; i < samples.count; i += samples.step)
        add_point(equations, patch, samples.points[i], samples.parameters[i],
                  samples.weights ? samples.weights[i] : 1, 0);
    for (int i = 0; samples.outline && i < samples.count; i++)
        if (pc_sides_at(samples.outline[i]))
            add_point(equations, patch, samples.points[i], samples.parameters[i], 1,
                      pc_sides_at(samples.outline[i]));
    for (int i = 0; i < samples.slope_count; i++)
        add_slope(equations, patch, samples.slopes[i]);
    if (!fairing.is_trimmed)
        add_energy(equations, patch, fairing, (double)samples.count / samples.step);
    bool is_solved = solve(patch, equations);
    free(equations);
    return is_solved;
}
