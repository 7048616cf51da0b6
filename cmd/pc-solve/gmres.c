/* GSL's restarted GMRES (Saad and Schultz 1986), one coordinate at a time. */
#include "krylov.h"

#include "report.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_splinalg.h>

/* Shorter cycles stall on these matrices, and longer ones spend their time orthogonalizing. */
enum { CYCLE = 30 };

/* To finish in time, each tenth of the allowed steps must divide the residual by twenty. A run that
 * does not gain a fraction of that has stalled, and is given up. */
enum { STAGES = 10 };
static const double least_gain = 4;

static void check(bool ok)
{
    if (!ok)
        pc_fail(PC_EXIT_IO, "out of memory for GMRES; use the multigrid solver");
}

static gsl_spmatrix *build_matrix(const struct pc_system *system)
{
    size_t count = (size_t)system->count, entries = (size_t)system->starts[count] + count;
    gsl_spmatrix *matrix = gsl_spmatrix_alloc_nzmax(count, count, entries, GSL_SPMATRIX_CSR);
    check(matrix);
    int used = 0;
    for (int row = 0; row < system->count; row++) {
        matrix->p[row] = used;
        matrix->i[used] = row;
        matrix->data[used++] = 1;
        for (int k = system->starts[row]; k < system->starts[row + 1]; k++) {
            matrix->i[used] = system->columns[k];
            matrix->data[used++] = -system->weights[k];
        }
    }
    matrix->p[count] = used;
    matrix->nz = (size_t)used;
    return matrix;
}

static bool iterate(int *steps, gsl_vector *x, const gsl_spmatrix *matrix, const gsl_vector *known,
                    gsl_splinalg_itersolve *work, int most)
{
    int status = GSL_CONTINUE;
    double before = INFINITY;
    for (int stage = 1; stage <= STAGES && status == GSL_CONTINUE; stage++) {
        for (; status == GSL_CONTINUE && *steps < stage * (most / STAGES); *steps += CYCLE)
            status = gsl_splinalg_itersolve_iterate(matrix, known, KRYLOV_TOLERANCE, x, work);
        double residual = gsl_splinalg_itersolve_normr(work);
        if (!(residual * least_gain < before))
            break;
        before = residual;
    }
    return status == GSL_SUCCESS;
}

bool solve_by_gmres(struct vec2 *solution, const struct pc_system *system)
{
    size_t count = (size_t)system->count;
    if (count == 0)
        return true;
    gsl_set_error_handler_off();
    gsl_spmatrix *matrix = build_matrix(system);
    gsl_splinalg_itersolve *work =
        gsl_splinalg_itersolve_alloc(gsl_splinalg_itersolve_gmres, count, CYCLE);
    check(work);
    bool converged = true;
    for (int axis = 0; axis < 2 && converged; axis++) {
        gsl_vector_view known =
            gsl_vector_view_array_with_stride(axis_of(system->known, axis), 2, count);
        gsl_vector_view x = gsl_vector_view_array_with_stride(axis_of(solution, axis), 2, count);
        int steps = 0;
        converged =
            iterate(&steps, &x.vector, matrix, &known.vector, work, most_krylov_steps(system));
        pc_note("%c: %d iterations", "st"[axis], steps);
    }
    gsl_splinalg_itersolve_free(work);
    gsl_spmatrix_free(matrix);
    return converged;
}
