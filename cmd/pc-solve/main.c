#include "faces.h"
#include "holes.h"
#include "krylov.h"
#include "problem.h"

enum { MULTIGRID, BICGSTAB, GMRES, LU };
static const char *const solver_names[] = {"multigrid", "bicgstab", "gmres", "lu", NULL};
static linear_solver *const solvers[] = {solve_by_multigrid, solve_by_bicgstab, solve_by_gmres,
                                         solve_by_lu};

static bool has_negative_weight(const struct system *system)
{
    bool found = false;
    for (int row = 0; row < system->count; row++)
        found |= system->leaks[row] < 0;
    for (int k = 0; k < system->starts[system->count]; k++)
        found |= system->weights[k] < 0;
    return found;
}

static const char *cure(int solver, const struct system *system, bool is_curve)
{
    if (solver == BICGSTAB || solver == GMRES)
        return is_curve ? "use --solver lu" : "use --solver multigrid";
    if (has_negative_weight(system))
        return "use positive weights";
    return is_curve ? "use pc-boundary --curve, and weights that vary less"
                    : "the weights vary too much: lower pc-weights --power, or merge near "
                      "duplicates with pc-clean --spacing";
}

struct request {
    int solver;
    bool has_solver, embeds;
};

/* Those of the points that are not free. The solver needs the room of the others. */
static struct vec2 *copy_fixed(const struct vec2 *parameters, const struct problem *problem)
{
    struct vec2 *fixed = mostly_zeros(problem->graph.count, sizeof *fixed);
    for (int point = 0; point < problem->graph.count; point++)
        if (problem->roles[point] != FREE)
            fixed[point] = parameters[point];
    return fixed;
}

/* The parameters that satisfy the stream's weights. Those to be embedded may only come near. */
static struct vec2 *solve_links(bool *is_solved, struct pc_stream *stream, struct request request)
{
    pc_progress("building the system");
    struct problem problem = require_problem(stream);
    bool has_guess = pc_is_solved(stream);
    struct vec2 *parameters = pc_parameters(stream);
    pc_add_doubles(stream, "vertex", "s"); /* blank columns take no memory */
    pc_add_doubles(stream, "vertex", "t");
    struct weighted_links filled = {0};
    const uint8_t *rim = request.embeds ? pc_flags(stream, "rim") : NULL;
    if (has_holes(&problem, rim)) {
        struct pc_points points = pc_require_points(stream);
        filled = link_across_holes(&problem, rim, points);
        pc_release(stream, points.at);
        pc_drop_graph(stream);
        problem.graph = filled.graph;
        problem.weights = filled.weights;
    }
    struct system system = build_system(&problem, parameters);
    free_weighted_links(&filled);
    bool is_curve = is_pinned_to_line(&problem, parameters);
    pc_release(stream, problem.order);
    pc_release(stream, problem.graph.starts);
    if (request.embeds)
        pc_drop_graph(stream); /* the solver needs the room */
    require_solvable(&system, is_curve);
    int solver = is_curve && !request.has_solver ? LU : request.solver;
    bool is_bounded = request.embeds && !request.has_solver && !is_curve;

    pc_progress("solving");
    struct vec2 *solution =
        pc_keep(stream, has_guess ? gather_solution(&system, parameters)
                                  : guess_solution(&problem, &system, parameters));
    struct vec2 *fixed = pc_keep(stream, copy_fixed(parameters, &problem));
    pc_release(stream, parameters);
    *is_solved = is_bounded ? solve_with_bounded_work(solution, &system, true)
                            : solvers[solver](solution, &system);
    if (!*is_solved && !is_bounded)
        pc_fail(PC_EXIT_GEOMETRY, "%s did not converge on these %d equations; %s",
                solver_names[solver], system.count, cure(solver, &system, is_curve));
    parameters = pc_keep(stream, pc_alloc_copy(fixed, problem.graph.count, sizeof *fixed));
    pc_release(stream, fixed);
    spread_solution(parameters, &problem, &system, solution);
    free_system(&system);
    pc_release(stream, solution);
    return parameters;
}

int main(int argc, char **argv)
{
    int solver = MULTIGRID;
    bool has_solver = false, embeds = false, mends = false, relaxes = false;
    const struct pc_option table[] = {
        {"solver", .help = "the default is multigrid, or lu for curves", .choice = &solver,
         .choices = solver_names, .given = &has_solver},
        {"embed", .help = "then see that no face is flipped, and drop the links", .flag = &embeds},
        {"mend", .help = "only change a mesh's s and t until no face is flipped", .flag = &mends},
        {"relax", .help = "solve for a mesh's inner points by its faces, and mend",
         .flag = &relaxes},
        {0}};
    const struct pc_tool tool = {.name = "pc-solve",
                                 .summary = "Give each free point its parameters s and t.",
                                 .options = table};
    struct pc_options options = pc_parse_options(argc, argv, &tool);
    bool uses_links = !mends && !relaxes, uses_faces = embeds || !uses_links;
    if (embeds + mends + relaxes > 1)
        pc_fail(PC_EXIT_USAGE, "give only one of --embed, --mend and --relax");
    if (has_solver && !uses_links)
        pc_fail(PC_EXIT_USAGE, "--mend and --relax choose their own solvers; leave out --solver");

    pc_spare_memory();
    struct pc_stream *stream = pc_read(options.input);
    if (pc_has_nothing_to_solve(stream)) {
        if (uses_faces)
            pc_drop_property(stream, "vertex", "pinned");
        return pc_write(stream, &options);
    }
    if (uses_faces && !pc_count(stream, "face") && !pc_count(stream, "tristrips"))
        pc_fail(PC_EXIT_USAGE,
                "%s has no faces; start with pc-sheet | pc-neigh --method mesh, or end with "
                "pc-solve | pc-delaunay",
                stream->source);
    bool is_solved = true;
    struct vec2 *parameters =
        uses_links ? solve_links(&is_solved, stream, (struct request){solver, has_solver, embeds})
                   : pc_require_parameters(stream);
    if (uses_faces && embed_faces(parameters, stream, relaxes, !is_solved) && !is_solved)
        pc_warn("%s: s and t flip no triangle, but do not quite satisfy these rough weights; "
                "pc-solve --embed --solver multigrid takes the time that they need",
                stream->source);
    pc_add_parameters(stream, parameters);
    return pc_write(stream, &options);
}
