#include "prune.h"

#include "alloc.h"
#include "views.h"

#include <math.h>
#include <string.h>

struct pc_property *find_scalar(const struct pc_element *element, const char *name)
{
    struct pc_property *property = pc_find_property(element, name);
    return property && !property->starts ? property : NULL;
}

struct pc_property *find_corners(const struct pc_element *element)
{
    struct pc_property *list = pc_find_property(element, "vertex_indices");
    list = list ? list : pc_find_property(element, "vertex_index");
    return list && list->starts ? list : NULL;
}

/* `indices` may be NULL. In a strip, -1 marks an end. */
static bool check_indices(const struct pc_element *element, const struct pc_property *indices,
                          int points, struct pc_input *input)
{
    int least = indices && strcmp(element->name, "tristrips") == 0 ? -1 : 0;
    for (int row = 0; indices && row < element->count; row++) {
        int end = indices->starts ? indices->starts[row + 1] : row + 1;
        for (int i = indices->starts ? indices->starts[row] : row; i < end; i++) {
            double index = pc_value(indices, i);
            if (!(index >= least && index < points && index == (int)index))
                return pc_input_fault(input,
                                      "%s %d names point %.10g, counting from 0, but there are %d "
                                      "points; the file is damaged",
                                      element->name, row, index, points);
        }
    }
    return true;
}

bool check_references(const struct pc_stream *stream, struct pc_input *input)
{
    const struct pc_element *face = pc_find_element(stream, "face");
    const struct pc_element *strips = pc_find_element(stream, "tristrips");
    const struct pc_element *edge = pc_find_element(stream, "edge");
    int points = pc_count(stream, "vertex");
    return check_indices(face, find_corners(face), points, input) &&
           check_indices(strips, find_corners(strips), points, input) &&
           check_indices(edge, find_scalar(edge, "vertex1"), points, input) &&
           check_indices(edge, find_scalar(edge, "vertex2"), points, input);
}

void unstrip(struct pc_stream *stream)
{
    const struct pc_element *face = pc_find_element(stream, "face");
    if (pc_find_element(stream, "tristrips") && !(find_corners(face) && face->count))
        pc_add_triangles(stream, pc_triangles(stream));
    pc_drop_element(stream, "tristrips");
}

/* Renumbers the points that a face or an edge names, and says whether all of them are left. */
static bool renumber(struct pc_property *indices, int row, const int *new_index)
{
    int end = indices->starts ? indices->starts[row + 1] : row + 1;
    for (int i = indices->starts ? indices->starts[row] : row; i < end; i++) {
        int index = new_index[(int)pc_value(indices, i)];
        if (index < 0)
            return false;
        pc_set_value(indices, i, index);
    }
    return true;
}

/* Returns how many rows it drops. `second` may be NULL. */
static int renumber_rows(struct pc_element *element, struct pc_property *first,
                         struct pc_property *second, const int *new_index)
{
    if (!first)
        return 0;
    struct pc_ints kept = {0};
    int count = element->count;
    for (int row = 0; row < count; row++)
        if (renumber(first, row, new_index) && (!second || renumber(second, row, new_index)))
            pc_push(&kept, row);
    pc_select_rows(element, kept.items, (int)kept.count);
    free(kept.items);
    return count - element->count;
}

/* Returns how many faces go with the points. */
static int drop_points(struct pc_stream *stream, const bool *is_invalid)
{
    struct pc_element *vertex = pc_find_element(stream, "vertex");
    int *new_index = pc_alloc(vertex->count, sizeof *new_index);
    int *rows = pc_alloc(vertex->count, sizeof *rows), kept = 0;
    for (int i = 0; i < vertex->count; i++) {
        new_index[i] = is_invalid[i] ? -1 : kept;
        if (!is_invalid[i])
            rows[kept++] = i;
    }
    unstrip(stream);
    if (stream->is_ours)
        pc_drop_graph(stream);
    struct pc_element *face = pc_find_element(stream, "face"),
                      *edge = pc_find_element(stream, "edge");
    int lost_faces = renumber_rows(face, find_corners(face), NULL, new_index);
    renumber_rows(edge, find_scalar(edge, "vertex1"), find_scalar(edge, "vertex2"), new_index);
    pc_select_rows(vertex, rows, kept);
    free(new_index);
    free(rows);
    return lost_faces;
}

void drop_invalid_points(struct pc_stream *stream, struct remarks *remarks)
{
    int count = pc_count(stream, "vertex"), invalid = 0;
    bool *is_invalid = pc_alloc_zeroed(count, sizeof *is_invalid);
    for (int axis = 0; axis < PC_MOST_DIMENSIONS; axis++) {
        const double *values = pc_doubles(stream, "vertex", pc_axis_name(axis));
        if (!values)
            break;
        for (int i = 0; i < count; i++)
            if (!isfinite(values[i]) && !is_invalid[i]) {
                is_invalid[i] = true;
                invalid++;
            }
    }
    int lost_faces = invalid ? drop_points(stream, is_invalid) : 0;
    if (lost_faces)
        remark(remarks, "dropped %d of %d points as invalid, and the %d faces that use them",
               invalid, count, lost_faces);
    else if (invalid)
        remark(remarks, "dropped %d of %d points as invalid", invalid, count);
    free(is_invalid);
}
