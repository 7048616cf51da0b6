/* The linear system that makes each free point a convex combination of its neighbours (Floater and
 * Reimers 2001, eq. 2.1), for s and t at once. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "alloc.h"
#include "geometry.h"

enum role {
    FREE,
    PINNED,
    ABSENT /* takes no part: links to it do not count */
};

struct problem {
    struct pc_graph graph;
    const double *weights; /* for each link; they need not add up to one */
    const uint8_t *roles;  /* an enum role for each point */
    const int *parts;      /* links between different parts do not count; may be NULL */
    const int *order;      /* the points in spatial order; may be NULL if they are already */
};

/* Row i says: x[i] = known[i] + the sum of weights[k] x[columns[k]]. Its weights and leaks[i], the
 * weight of its pinned neighbours, add up to one. */
struct system {
    int count, *starts, *columns;
    double *weights, *leaks;
    struct vec2 *known;
    double extent; /* the size of the pinned boundary */
    int *points;   /* for each row */
    int *rows;     /* for each point: its row, the row of the point it copies, or negative */
};

/* An array for what only the rows beside the boundary have. It takes memory where it is written. */
void *mostly_zeros(int count, size_t size);

/* A free point with a single link gets no row, but exactly its neighbour's result. */
struct system build_system(const struct problem *problem, const struct vec2 *parameters);
void free_system(struct system *system);

/* Lists the points from which no chain of links leads to a pinned one. If there are none, and the
 * weights are positive, the system has exactly one solution (Proposition 3.3). */
struct pc_ints find_cut_off_points(const struct system *system);

/* First guesses, which the caller frees. One puts each point at the centre of its part's domain,
 * but for the pull of its pinned neighbours; the other takes the parameters as they are. */
struct vec2 *guess_solution(const struct problem *problem, const struct system *system,
                            const struct vec2 *parameters);
struct vec2 *gather_solution(const struct system *system, const struct vec2 *parameters);

/* Gives the free points their parameters from the solution. The links need not exist any more. */
void spread_solution(struct vec2 *parameters, const struct problem *problem,
                     const struct system *system, const struct vec2 *solution);

/* How far a row is from holding. Differences come first, so that it stays accurate where the
 * parameters are crowded. */
static inline struct vec2 row_residual(const struct system *system, const struct vec2 *solution,
                                       int row)
{
    struct vec2 own = solution[row];
    struct vec2 sum = vec2_sub(system->known[row], vec2_scale(own, system->leaks[row]));
    for (int k = system->starts[row]; k < system->starts[row + 1]; k++)
        sum = vec2_add(sum,
                       vec2_scale(vec2_sub(solution[system->columns[k]], own), system->weights[k]));
    return sum;
}

enum { SMALL_SYSTEM = 20000 }; /* rows that even LU solves in hundredths of a second */

/* Solvers take a first guess in `solution`, and return false if they did not converge. */
typedef bool linear_solver(struct vec2 *solution, const struct system *system);

/* Sparse LU: exact to rounding, but superlinear on surfaces. */
linear_solver solve_by_lu;

/* Linear in the rows, unless it stalls and falls back on LU. Accurate to a millionth of the extent,
 * and to a small share of each point's distance from its neighbours, however small that is. */
linear_solver solve_by_multigrid;

/* The same, to ten times that error, on all but the roughest weights, where it gives up instead of
 * falling back on slow solvers. The solution is then the best that was reached. True if that has
 * the first accuracy, which is all that it seeks unless it `settles`. It may free the system's
 * weights, to make room.
 */
bool solve_with_bounded_work(struct vec2 *solution, struct system *system, bool settles);

#endif
