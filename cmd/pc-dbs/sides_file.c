#include "sides_file.h"

#include "alloc.h"
#include "input.h"
#include "number.h"

#include <string.h>

/* Sides meet if their ends are this near, as a share of the way round all four. */
static const double widest_gap = 0.02;

static const char separators[] = " \t,";

/* Side k is points[starts[k]] up to points[starts[k + 1]]. */
struct polylines {
    struct vec3 *points;
    int64_t capacity;
    int starts[5], count;
};

static bool parse_point(struct vec3 *point, const char *at, const char *end)
{
    double values[3];
    for (int axis = 0; axis < 3; axis++) {
        at = pc_parse_double(&values[axis], at, end);
        if (!at || !(fabs(values[axis]) < 1e30) || (at < end && !strspn(at, separators)))
            return false;
        at += strspn(at, separators);
    }
    *point = (struct vec3){values[0], values[1], values[2]};
    return at == end;
}

static bool parse_polylines(struct polylines *sides, struct pc_input *input)
{
    int points = 0;
    size_t length = 0;
    bool is_open = false;
    for (const char *line; (line = pc_next_line(input, &length));) {
        const char *start = line + strspn(line, separators);
        is_open = is_open && *start;
        if (!*start || *start == '#')
            continue;
        if (!is_open && sides->count++ == 4)
            return pc_input_fault(
                input, "a fifth side starts here; give four, with blank lines only between them");
        is_open = true;
        sides->points =
            pc_reserve(sides->points, &sides->capacity, points + 1, sizeof(struct vec3));
        if (!parse_point(&sides->points[points], start, line + length))
            return pc_input_fault(input, "expected a point of a side, as three numbers x y z");
        sides->starts[sides->count] = ++points;
    }
    return sides->count == 4 ||
           pc_input_fault(input, "expected 4 sides, found %d; put a blank line between them",
                          sides->count);
}

static double gap_to_side(const struct polylines *sides, int point, int side)
{
    return pc_min(vec3_distance(sides->points[point], sides->points[sides->starts[side]]),
                  vec3_distance(sides->points[point], sides->points[sides->starts[side + 1] - 1]));
}

/* Turns a side round if its first point is the one that meets the next side. */
static void orient_side(struct polylines *sides, int side)
{
    int first = sides->starts[side], last = sides->starts[side + 1] - 1, next = (side + 1) % 4;
    if (gap_to_side(sides, first, next) >= gap_to_side(sides, last, next))
        return;
    for (; first < last; first++, last--) {
        struct vec3 point = sides->points[first];
        sides->points[first] = sides->points[last];
        sides->points[last] = point;
    }
}

static void check_side(const struct pc_outline *outline, int side, const char *path)
{
    const double *lengths = outline->lengths;
    int start = outline->corners[side], next = outline->corners[side + 1];
    if (!(lengths[next - 1] > lengths[start]))
        pc_fail(PC_EXIT_IO, "%s: side %d has no length; give at least its two ends", path,
                side + 1);
    double gap = lengths[next] - lengths[next - 1];
    if (gap > widest_gap * lengths[outline->corners[4]])
        pc_fail(
            PC_EXIT_IO,
            "%s: side %d ends %.3g away from side %d; list the sides in order round the boundary",
            path, side + 1, gap, (side + 1) % 4 + 1);
}

struct pc_outline read_sides(const char *path)
{
    struct pc_input input = pc_open_input(path);
    struct polylines sides = {pc_alloc_zeroed(1, sizeof(struct vec3)), .capacity = 1};
    bool is_whole = parse_polylines(&sides, &input);
    pc_close_input(&input);
    for (int side = 0; side < 4 && is_whole; side++)
        orient_side(&sides, side);
    struct pc_outline outline = pc_new_outline(sides.points, NULL, sides.starts[4], sides.starts);
    free(sides.points);
    for (int side = 0; side < 4; side++)
        check_side(&outline, side, path);
    return outline;
}
