#include "system.h"

#include "blocks.h"
#include "geom/order.h"

enum {
    NO_ROW = -1,
    COPY = -2, /* a point that copies the pinned point i has the row COPY - i */
    AHEAD = 8  /* rows whose links are fetched in advance */
};

static bool is_copy(const struct problem *problem, int point)
{
    struct pc_graph graph = problem->graph;
    if (problem->roles[point] != FREE || pc_degree(graph, point) != 1)
        return false;
    int link = graph.starts[point], target = graph.targets[link];
    return problem->weights[link] != 0 && problem->roles[target] != ABSENT &&
           (!problem->parts || problem->parts[target] == problem->parts[point]) &&
           (problem->roles[target] == PINNED || pc_degree(graph, target) != 1);
}

static int original(const struct problem *problem, int point)
{
    return is_copy(problem, point) ? problem->graph.targets[problem->graph.starts[point]] : point;
}

/* Fills the row's slots. Those that it does not need stay as links to itself without weight. */
static void fill_row(const struct system *system, const struct problem *problem,
                     const struct vec2 *parameters, int row)
{
    int point = system->points[row], count = system->starts[row + 1] - system->starts[row];
    const int *targets = problem->graph.targets + problem->graph.starts[point];
    const double *given = problem->weights + problem->graph.starts[point];
    const int *parts = problem->parts, *rows = system->rows;
    int *columns = system->columns + system->starts[row];
    double *weights = system->weights + system->starts[row], total = 0, leak = 0;
    struct vec2 known = {0, 0};
    for (int i = 0; i < count; i++) {
        int target = targets[i], column = rows[target];
        double weight = given[i];
        if (column == row || (parts && parts[target] != parts[point]) ||
            (column < 0 && problem->roles[target] == ABSENT))
            weight = 0;
        total += weight;
        if (column < 0 && weight != 0) {
            known = vec2_add(known, vec2_scale(parameters[original(problem, target)], weight));
            leak += weight;
        }
        columns[i] = column < 0 || weight == 0 ? row : column;
        weights[i] = column < 0 ? 0 : weight;
    }
    double scale = total != 0 ? 1 / total : 0;
    for (int i = 0; i < count; i++)
        weights[i] *= scale;
    if (leak != 0 || known.x != 0 || known.y != 0) {
        system->leaks[row] = leak * scale;
        system->known[row] = vec2_scale(known, scale);
    }
}

/* Copies of the domain lie side by side, so the lesser side of their box is the size of one. */
static double pinned_extent(const struct problem *problem, const struct vec2 *parameters)
{
    struct vec2 low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < problem->graph.count; i++)
        if (problem->roles[i] == PINNED) {
            low = (struct vec2){pc_min(low.x, parameters[i].x), pc_min(low.y, parameters[i].y)};
            high = (struct vec2){pc_max(high.x, parameters[i].x), pc_max(high.y, parameters[i].y)};
        }
    double lesser = pc_min(high.x - low.x, high.y - low.y);
    double greater = pc_max(high.x - low.x, high.y - low.y);
    return lesser > 0 ? lesser : greater > 0 ? greater : 1;
}

static void number_rows(struct system *system, const struct problem *problem)
{
    int count = problem->graph.count, rows = 0;
    int *lengths = system->rows; /* until the rows are known: how many links each has */
#pragma omp parallel for
    for (int point = 0; point < count; point++)
        lengths[point] = problem->roles[point] == FREE && !is_copy(problem, point)
                             ? pc_degree(problem->graph, point)
                             : NO_ROW;
    for (int i = 0; i < count; i++) {
        system->points[rows] = problem->order ? problem->order[i] : i;
        rows += lengths[system->points[rows]] != NO_ROW;
    }
    if (problem->order)
        sort_by_length(system->points, rows, lengths);
    system->count = rows;
#pragma omp parallel for
    for (int row = 0; row < rows; row++) {
        system->starts[row + 1] = lengths[system->points[row]];
        system->rows[system->points[row]] = row;
    }
    system->starts[0] = 0;
    for (int row = 0; row < rows; row++)
        system->starts[row + 1] += system->starts[row];
    for (int point = 0; point < count; point++)
        if (system->rows[point] == NO_ROW && is_copy(problem, point)) {
            int target = original(problem, point);
            system->rows[point] =
                problem->roles[target] == FREE ? system->rows[target] : COPY - target;
        }
}

void *mostly_zeros(int count, size_t size)
{
    void *array = calloc((size_t)count + 1, size); /* pc_alloc_zeroed would ask for huge pages */
    if (array)
        return array;
    return pc_alloc_zeroed(count, size); /* which says that memory has run out */
}

struct system build_system(const struct problem *problem, const struct vec2 *parameters)
{
    struct pc_graph graph = problem->graph;
    struct system system = {.starts = pc_alloc(graph.count + 1, sizeof(int)),
                            .points = pc_alloc(graph.count, sizeof(int)),
                            .rows = pc_alloc(graph.count, sizeof(int)),
                            .extent = pinned_extent(problem, parameters)};
    number_rows(&system, problem);
    system.columns = pc_alloc(system.starts[system.count], sizeof(int));
    system.weights = pc_alloc(system.starts[system.count], sizeof(double));
    system.leaks = mostly_zeros(system.count, sizeof(double));
    system.known = mostly_zeros(system.count, sizeof(struct vec2));
#pragma omp parallel for
    for (int row = 0; row < system.count; row++) {
        if (row + 3 * AHEAD < system.count) {
            int link = graph.starts[system.points[row + 2 * AHEAD]];
            __builtin_prefetch(graph.starts + system.points[row + 3 * AHEAD]);
            __builtin_prefetch(graph.targets + link);
            __builtin_prefetch(graph.targets + link + 7);
            __builtin_prefetch(problem->weights + link);
            __builtin_prefetch(problem->weights + link + 7);
            int point = system.points[row + AHEAD];
            for (link = graph.starts[point]; link < graph.starts[point + 1]; link++)
                __builtin_prefetch(system.rows + graph.targets[link]);
        }
        fill_row(&system, problem, parameters, row);
    }
    return system;
}

void free_system(struct system *system)
{
    free(system->starts);
    free(system->columns);
    free(system->weights);
    free(system->leaks);
    free(system->known);
    free(system->points);
    free(system->rows);
}

/* Each part's mean of its pinned points. NULL if there is one part, or they are not numbered from
 * 0. */
static struct vec3 *centres_of_parts(const struct problem *problem, const struct vec2 *parameters)
{
    int count = problem->graph.count, last = 0;
    for (int point = 0; problem->parts && point < count; point++)
        last = problem->parts[point] > last ? problem->parts[point] : last;
    if (last == 0 || last >= count)
        return NULL;
    struct vec3 *sums = pc_alloc_zeroed(last + 1, sizeof *sums); /* z counts the points */
    for (int point = 0; point < count; point++)
        if (problem->roles[point] == PINNED && problem->parts[point] >= 0) {
            struct vec3 *sum = &sums[problem->parts[point]];
            *sum = vec3_add(*sum, (struct vec3){parameters[point].x, parameters[point].y, 1});
        }
    for (int part = 0; part <= last; part++)
        sums[part] = vec3_scale(sums[part], 1 / pc_max(sums[part].z, 1));
    return sums;
}

struct vec2 *guess_solution(const struct problem *problem, const struct system *system,
                            const struct vec2 *parameters)
{
    struct vec2 *solution = pc_alloc(system->count, sizeof *solution);
    struct vec3 *centres = centres_of_parts(problem, parameters);
#pragma omp parallel for
    for (int row = 0; row < system->count; row++) {
        struct vec3 centre =
            centres ? centres[problem->parts[system->points[row]]] : (struct vec3){0};
        solution[row] = vec2_add(system->known[row], vec2_scale((struct vec2){centre.x, centre.y},
                                                                1 - system->leaks[row]));
    }
    free(centres);
    return solution;
}

struct vec2 *gather_solution(const struct system *system, const struct vec2 *parameters)
{
    return (struct vec2 *)pc_gather_coordinates((struct pc_coordinates){&parameters->x, 0, 2},
                                                system->points, system->count);
}

void spread_solution(struct vec2 *parameters, const struct problem *problem,
                     const struct system *system, const struct vec2 *solution)
{
#pragma omp parallel for
    for (int point = 0; point < problem->graph.count; point++)
        if (system->rows[point] != NO_ROW)
            parameters[point] = system->rows[point] < 0 ? parameters[COPY - system->rows[point]]
                                                        : solution[system->rows[point]];
}

enum reach { UNKNOWN, VISITED, REACHES, CUT_OFF };

static bool is_beside_reaching(const struct system *system, const uint8_t *state, int row)
{
    bool found = false;
    for (int k = system->starts[row]; k < system->starts[row + 1]; k++)
        found |= state[system->columns[k]] == REACHES;
    return found;
}

/* Searches along the links for a row that is known to reach the boundary. In spatial order one is
 * nearly always next door, which spares reversing all links for a search from the boundary. */
static void search_from(const struct system *system, int start, uint8_t *state, int *parents,
                        struct pc_ints *queue)
{
    queue->count = 0;
    pc_push(queue, start);
    state[start] = VISITED;
    parents[start] = NO_ROW;
    int found = NO_ROW;
    for (int64_t i = 0; i < queue->count && found == NO_ROW; i++) {
        int row = queue->items[i];
        found = is_beside_reaching(system, state, row) ? row : NO_ROW;
        for (int k = system->starts[row]; found == NO_ROW && k < system->starts[row + 1]; k++)
            if (state[system->columns[k]] == UNKNOWN) {
                state[system->columns[k]] = VISITED;
                parents[system->columns[k]] = row;
                pc_push(queue, system->columns[k]);
            }
    }
    for (int row = found; row != NO_ROW; row = parents[row])
        state[row] = REACHES;
    for (const int *row = queue->items; row < queue->items + queue->count; row++)
        state[*row] = found == NO_ROW                           ? CUT_OFF
                      : is_beside_reaching(system, state, *row) ? REACHES
                                                                : UNKNOWN;
}

struct pc_ints find_cut_off_points(const struct system *system)
{
    uint8_t *state = pc_alloc(system->count, sizeof *state);
    int *parents = pc_alloc(system->count, sizeof *parents);
    struct pc_ints queue = {0}, cut_off = {0};
    for (int row = 0; row < system->count; row++)
        state[row] = system->leaks[row] != 0 ? REACHES : UNKNOWN;
    for (int row = 0; row < system->count; row++) {
        if (is_beside_reaching(system, state, row))
            state[row] = REACHES;
        if (state[row] == UNKNOWN)
            search_from(system, row, state, parents, &queue);
        if (state[row] == CUT_OFF)
            pc_push(&cut_off, system->points[row]);
    }
    free(queue.items);
    free(parents);
    free(state);
    return cut_off;
}
