#include "views.h"

#include "alloc.h"
#include "polygon.h"
#include "report.h"

#include <string.h>

/* Far above any survey, and low enough that a product of six lengths stays finite. */
static const double largest_coordinate = 1e30;

enum { PARALLEL = 1 << 16 }; /* fewer rows are not worth a second thread */

const char *pc_axis_name(int axis)
{
    static const char *const names[PC_MOST_DIMENSIONS] = {"x",   "y",   "z",   "x4",  "x5",  "x6",
                                                          "x7",  "x8",  "x9",  "x10", "x11", "x12",
                                                          "x13", "x14", "x15", "x16"};
    return names[axis];
}

void pc_standardize(struct pc_stream *stream)
{
    struct pc_element *vertex = pc_find_element(stream, "vertex");
    if (!vertex)
        return;
    struct pc_element **element = &stream->elements;
    while (*element != vertex)
        element = &(*element)->next;
    *element = vertex->next;
    vertex->next = stream->elements;
    stream->elements = vertex;

    if (pc_find_property(vertex, "y") && !pc_find_property(vertex, "z"))
        pc_add_property(vertex, "z", PC_DOUBLE);
    for (int axis = 2; axis >= 0; axis--) {
        struct pc_property *column = pc_find_property(vertex, pc_axis_name(axis));
        if (!column || column->starts)
            continue;
        pc_widen(column, vertex->count);
        struct pc_property **property = &vertex->properties;
        while (*property != column)
            property = &(*property)->next;
        *property = column->next;
        column->next = vertex->properties;
        vertex->properties = column;
    }
}

/* Interleaves the named columns of `vertex`, which must exist. */
static void *gather(struct pc_stream *stream, const char *const *names, int width, const char *cure)
{
    int count = pc_count(stream, "vertex");
    const double *columns[PC_MOST_DIMENSIONS];
    for (int k = 0; k < width; k++)
        columns[k] = pc_doubles(stream, "vertex", names[k]);
    double *table = pc_keep(stream, pc_alloc(count, (size_t)width * sizeof *table));
    int unusable = 0;
#pragma omp parallel for reduction(| : unusable) if (count >= PARALLEL)
    for (int64_t i = 0; i < count; i++)
        for (int k = 0; k < width; k++) {
            table[i * width + k] = columns[k][i];
            unusable |= !(fabs(columns[k][i]) <= largest_coordinate);
        }
    for (int i = 0; unusable && i < count; i++)
        for (int k = 0; k < width; k++)
            if (!(fabs(columns[k][i]) <= largest_coordinate))
                pc_fail(PC_EXIT_IO, "%s: point %d has %s = %g, which is not a usable number; %s",
                        stream->source, i, names[k], columns[k][i], cure);
    return table;
}

static bool has_column(const struct pc_stream *stream, const char *name)
{
    const struct pc_property *column = pc_find_property(pc_find_element(stream, "vertex"), name);
    return column && !column->starts;
}

static struct pc_coordinates require_coordinates(struct pc_stream *stream, int most)
{
    if (pc_count(stream, "vertex") == 0)
        pc_fail(PC_EXIT_IO, "%s: there are no points; expected a point cloud", stream->source);
    const char *names[PC_MOST_DIMENSIONS];
    int dimension = 0;
    for (; dimension < most && has_column(stream, pc_axis_name(dimension)); dimension++)
        names[dimension] = pc_axis_name(dimension);
    if (dimension < 3)
        pc_fail(PC_EXIT_IO, "%s: the vertex element has no %s; name the coordinates x, y and z",
                stream->source, pc_axis_name(dimension));
    return (struct pc_coordinates){gather(stream, names, dimension, "pc-read drops invalid points"),
                                   pc_count(stream, "vertex"), dimension};
}

struct pc_coordinates pc_require_coordinates(struct pc_stream *stream)
{
    return require_coordinates(stream, PC_MOST_DIMENSIONS);
}

struct pc_points pc_require_points(struct pc_stream *stream)
{
    struct pc_coordinates points = require_coordinates(stream, 3);
    return (struct pc_points){(const struct vec3 *)points.at, points.count};
}

/* The first link that leads to no other point, or else INT32_MAX. */
static int first_false_link(struct pc_graph graph)
{
    int first = INT32_MAX;
#pragma omp parallel for reduction(min : first) if (graph.count >= PARALLEL)
    for (int i = 0; i < graph.count; i++)
        for (int link = graph.starts[i]; link < graph.starts[i + 1]; link++)
            if ((unsigned)graph.targets[link] >= (unsigned)graph.count || graph.targets[link] == i)
                first = link < first ? link : first;
    return first;
}

struct pc_graph pc_require_graph(struct pc_stream *stream)
{
    const int *degrees = pc_ints(stream, "vertex", "degree");
    const int *targets = pc_ints(stream, "link", "target");
    if (!degrees || !targets)
        pc_fail(PC_EXIT_USAGE, "%s has no neighbours; run pc-neigh first", stream->source);
    int count = pc_count(stream, "vertex"), links = pc_count(stream, "link");
    int *starts = pc_keep(stream, pc_alloc(count + 1, sizeof *starts));
    starts[0] = 0;
    for (int i = 0; i < count; i++) {
        if (degrees[i] < 0 || degrees[i] > links - starts[i])
            pc_fail(PC_EXIT_IO,
                    "%s: point %d has degree %d, but %d links are left; run pc-neigh "
                    "again",
                    stream->source, i, degrees[i], links - starts[i]);
        starts[i + 1] = starts[i] + degrees[i];
    }
    struct pc_graph graph = {starts, targets, count};
    for (int link = first_false_link(graph), i = 0; link < links; i++)
        if (link < starts[i + 1])
            pc_fail(PC_EXIT_IO,
                    "%s: point %d links to %d, which is not another of the %d points; run "
                    "pc-neigh again",
                    stream->source, i, targets[link], count);
    if (starts[count] != links)
        pc_fail(PC_EXIT_IO,
                "%s: the degrees add up to %d, but there are %d links; run pc-neigh "
                "again",
                stream->source, starts[count], links);
    return graph;
}

const uint8_t *pc_flags(struct pc_stream *stream, const char *name)
{
    if (!has_column(stream, name))
        return NULL;
    const struct pc_element *vertex = pc_find_element(stream, "vertex");
    const struct pc_property *column = pc_find_property(vertex, name);
    uint8_t *flags = pc_keep(stream, pc_alloc(vertex->count, sizeof *flags));
    const uint8_t *bytes = column->type == PC_UINT8 ? column->values : NULL;
    for (int i = 0, count = vertex->count; i < count; i++)
        flags[i] = bytes ? bytes[i] != 0 : pc_value(column, i) != 0;
    return flags;
}

const struct vec3 *pc_normals(struct pc_stream *stream)
{
    if (!has_column(stream, "nx") || !has_column(stream, "ny") || !has_column(stream, "nz"))
        return NULL;
    const double *x = pc_doubles(stream, "vertex", "nx"), *y = pc_doubles(stream, "vertex", "ny");
    const double *z = pc_doubles(stream, "vertex", "nz");
    int count = pc_count(stream, "vertex");
    struct vec3 *normals = pc_keep(stream, pc_alloc(count, sizeof *normals));
    bool is_set = false;
    for (int i = 0; i < count; i++) {
        normals[i] = (struct vec3){x[i], y[i], z[i]};
        is_set |= vec3_dot(normals[i], normals[i]) != 0;
    }
    return is_set ? normals : NULL;
}

struct vec2 *pc_parameters(struct pc_stream *stream)
{
    if (!has_column(stream, "s") || !has_column(stream, "t"))
        return NULL;
    return gather(stream, (const char *const[]){"s", "t"}, 2, "run pc-solve again");
}

/* pc-boundary leaves every free point at (0, 0), which no solution does to two points. */
bool pc_is_solved(struct pc_stream *stream)
{
    const double *s = pc_doubles(stream, "vertex", "s"), *t = pc_doubles(stream, "vertex", "t");
    const uint8_t *pinned = pc_flags(stream, "pinned");
    const int *part = pc_ints(stream, "vertex", "part");
    if (!s || !t || !pinned)
        return s && t;
    int at_origin = 0;
    for (int i = 0, count = pc_count(stream, "vertex"); i < count; i++) {
        if (pinned[i] || (part && part[i] < 0))
            continue;
        if (s[i] != 0 || t[i] != 0)
            return true;
        at_origin++;
    }
    return at_origin < 2;
}

bool pc_has_nothing_to_solve(struct pc_stream *stream)
{
    return has_column(stream, "pinned") && !has_column(stream, "s") &&
           !pc_find_element(stream, "link") && pc_count(stream, "face") > 0;
}

struct vec2 *pc_require_parameters(struct pc_stream *stream)
{
    struct vec2 *parameters = pc_parameters(stream);
    if (!parameters && pc_count(stream, "face"))
        pc_fail(
            PC_EXIT_USAGE,
            "%s has no parameters s and t, which pc-mesh leaves out with --no-parameters or where "
            "there are handles; for those use pc-cad, pc-cut | pc-flatten, or pc-mesh --force",
            stream->source);
    if (!parameters)
        pc_fail(PC_EXIT_USAGE,
                "%s has no parameters s and t; run pc-neigh | pc-boundary | "
                "pc-weights | pc-solve first",
                stream->source);
    if (!pc_is_solved(stream))
        pc_fail(PC_EXIT_USAGE, "%s has parameters on its boundary only; run pc-solve first",
                stream->source);
    return parameters;
}

static const struct pc_property *find_corner_list(const struct pc_element *element)
{
    const struct pc_property *list = pc_find_property(element, "vertex_indices");
    list = list ? list : pc_find_property(element, "vertex_index");
    return list && list->starts && element->count ? list : NULL;
}

/* A copy of the list if it holds just triangles of three different points, or else NULL. */
static int *copy_triangles(const struct pc_property *list, int count, int points)
{
    if (!list || list->type != PC_INT32 || list->starts[count] != 3 * (int64_t)count ||
        count > 2 * PC_MOST_POINTS)
        return NULL;
    unsigned *copy = pc_alloc(count, 3 * sizeof *copy), end = (unsigned)points;
    const unsigned *items = list->values;
    int others = 0;
#pragma omp parallel for reduction(| : others) if (count >= PARALLEL)
    for (int row = 0; row < count; row++) {
        int h = 3 * row;
        unsigned a = copy[h] = items[h], b = copy[h + 1] = items[h + 1];
        unsigned c = copy[h + 2] = items[h + 2];
        others |= list->starts[row] != h || a >= end || b >= end || c >= end || a == b || b == c ||
                  c == a;
    }
    if (others)
        free(copy);
    return others ? NULL : (int *)copy;
}

struct pc_triangles pc_triangles(struct pc_stream *stream)
{
    const struct pc_element *element = pc_find_element(stream, "face");
    bool strips = !find_corner_list(element);
    element = strips ? pc_find_element(stream, "tristrips") : element;
    const struct pc_property *list = find_corner_list(element);
    struct pc_ints corners = {0}, ring = {0};
    int points = pc_count(stream, "vertex");
    int *copy = strips ? NULL : copy_triangles(list, element->count, points);
    if (copy)
        return (struct pc_triangles){pc_keep(stream, copy), element->count};
    const double *axes[3] = {pc_doubles(stream, "vertex", "x"), pc_doubles(stream, "vertex", "y"),
                             pc_doubles(stream, "vertex", "z")};
    for (int row = 0; list && row < element->count; row++, ring.count = 0) {
        bool is_polygon = !strips && axes[0] && axes[1] && axes[2] &&
                          list->starts[row + 1] - list->starts[row] > 3;
        for (int i = list->starts[row], run = 0, a = 0, b = 0; i < list->starts[row + 1]; i++) {
            double index = pc_value(list, i);
            if (strips && index == -1) {
                run = 0;
                continue;
            }
            if (!(index >= 0 && index < points && index == (int)index))
                pc_fail(PC_EXIT_IO,
                        "%s: %s %d names point %.10g, but there are %d points; the "
                        "file is damaged",
                        stream->source, element->name, row, index, points);
            int c = (int)index;
            if (is_polygon) {
                pc_push(&ring, c);
            } else if (run >= 2 && a != b && b != c && c != a) {
                bool odd = strips && run % 2;
                pc_push(&corners, odd ? b : a);
                pc_push(&corners, odd ? a : b);
                pc_push(&corners, c);
            }
            a = strips || run == 1 ? b : a;
            b = c;
            run++;
        }
        if (is_polygon)
            pc_split_polygon(&corners, ring, axes);
    }
    free(ring.items);
    if (corners.count / 3 > 2 * (int64_t)PC_MOST_POINTS)
        pc_fail(PC_EXIT_IO, "%s: past the limit of %d triangles; split the mesh", stream->source,
                2 * PC_MOST_POINTS);
    return (struct pc_triangles){pc_keep(stream, corners.items), (int)(corners.count / 3)};
}

struct pc_triangles pc_require_triangles(struct pc_stream *stream)
{
    struct pc_triangles triangles = pc_triangles(stream);
    if (triangles.count == 0)
        pc_fail(PC_EXIT_USAGE, "%s has no faces; mesh it first with pc-mesh", stream->source);
    return triangles;
}

void pc_add_points(struct pc_stream *stream, struct pc_points points)
{
    if (!pc_find_element(stream, "vertex"))
        pc_add_element(stream, "vertex", points.count);
    double *x = pc_add_doubles(stream, "vertex", "x"), *y = pc_add_doubles(stream, "vertex", "y");
    double *z = pc_add_doubles(stream, "vertex", "z");
    for (int i = 0; i < points.count; i++) {
        x[i] = points.at[i].x;
        y[i] = points.at[i].y;
        z[i] = points.at[i].z;
    }
}

void pc_add_parameters(struct pc_stream *stream, const struct vec2 *parameters)
{
    double *s = pc_add_doubles(stream, "vertex", "s"), *t = pc_add_doubles(stream, "vertex", "t");
    int count = pc_count(stream, "vertex");
#pragma omp parallel for if (count >= PARALLEL)
    for (int i = 0; i < count; i++) {
        s[i] = parameters[i].x;
        t[i] = parameters[i].y;
    }
}

void pc_add_triangles(struct pc_stream *stream, struct pc_triangles triangles)
{
    int64_t total = 3 * (int64_t)triangles.count;
    struct pc_property *list = pc_add_list(pc_add_element(stream, "face", triangles.count),
                                           "vertex_indices", PC_UINT8, PC_INT32, total);
#pragma omp parallel for if (triangles.count >= PARALLEL)
    for (int i = 0; i < triangles.count; i++) {
        memcpy((int *)list->values + 3 * i, triangles.corners + 3 * i, 3 * sizeof(int));
        list->starts[i + 1] = 3 * (i + 1);
    }
    pc_drop_element(stream, "tristrips");
}

void pc_add_graph(struct pc_stream *stream, struct pc_graph graph)
{
    int *degrees = pc_add_ints(stream, "vertex", "degree"), links = graph.starts[graph.count];
    for (int i = 0; i < graph.count; i++)
        degrees[i] = pc_degree(graph, i);
    pc_add_element(stream, "link", links);
    int *targets = pc_add_ints(stream, "link", "target");
    if (links)
        memcpy(targets, graph.targets, (size_t)links * sizeof(int));
}

void pc_drop_graph(struct pc_stream *stream)
{
    pc_drop_element(stream, "link");
    pc_drop_property(stream, "vertex", "degree");
    pc_drop_property(stream, "vertex", "rim");
}
