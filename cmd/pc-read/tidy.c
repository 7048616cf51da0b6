#include "tidy.h"

#include "build.h"
#include "names.h"

#include "views.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Colours from 0 to 1 overshoot a little after filtering, but never this far. */
static const double brightest_fraction = 1.5;

static struct pc_property *find_scalar(const struct pc_element *element, const char *name)
{
    struct pc_property *property = pc_find_property(element, name);
    return property && !property->starts ? property : NULL;
}

static struct pc_property *find_corners(const struct pc_element *element)
{
    struct pc_property *list = pc_find_property(element, "vertex_indices");
    list = list ? list : pc_find_property(element, "vertex_index");
    return list && list->starts ? list : NULL;
}

/* Also true of -1 in a strip, where it ends one. */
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

static bool check_references(const struct pc_stream *stream, struct pc_input *input)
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

static void unstrip(struct pc_stream *stream)
{
    const struct pc_element *face = pc_find_element(stream, "face");
    if (pc_find_element(stream, "tristrips") && !(find_corners(face) && face->count))
        pc_add_triangles(stream, pc_triangles(stream));
    pc_drop_element(stream, "tristrips");
}

/* Stores the first `count` values in another type, each after multiplying by `scale`. */
static void convert(struct pc_property *property, int64_t count, enum pc_type type, double scale)
{
    struct pc_property old = *property;
    property->type = type;
    property->values = pc_alloc(count, pc_type_size(type));
    for (int64_t i = 0; i < count; i++) {
        double value = pc_value(&old, i) * scale;
        pc_set_value(property, i, type == PC_UINT8 ? fmin(fmax(value, 0), UINT8_MAX) : value);
    }
    free(old.values);
}

static void standardize_corners(struct pc_element *face)
{
    struct pc_property *corners = find_corners(face);
    rename_property(corners, "vertex_indices");
    if (corners->type != PC_INT32)
        convert(corners, corners->starts[face->count], PC_INT32, 1);
    corners->length_type = PC_UINT8;
    for (int i = 0; i < face->count; i++)
        if (corners->starts[i + 1] - corners->starts[i] > UINT8_MAX)
            corners->length_type = PC_INT32;
}

static bool is_wanted(const struct pc_element *element)
{
    if (strcmp(element->name, "face") == 0)
        return element->count && find_corners(element);
    if (strcmp(element->name, "edge") == 0)
        return element->count && find_scalar(element, "vertex1") && find_scalar(element, "vertex2");
    return strcmp(element->name, "vertex") == 0;
}

static void keep_geometry(struct pc_stream *stream)
{
    unstrip(stream);
    for (struct pc_element *element = stream->elements, *after; element; element = after) {
        after = element->next;
        if (!is_wanted(element)) {
            pc_drop_element(stream, element->name);
            continue;
        }
        const struct pc_property *corners =
            strcmp(element->name, "face") ? NULL : find_corners(element);
        for (struct pc_property *p = element->properties, *next; p; p = next) {
            next = p->next;
            if (p->starts && p != corners)
                pc_drop_property(stream, element->name, p->name);
        }
        if (corners)
            standardize_corners(element);
    }
}

/* The others describe a range grid or a texture, which is gone. */
static void keep_comments(struct pc_stream *stream)
{
    int kept = 0;
    for (int i = 0; i < stream->comment_count; i++) {
        char *line = stream->comments[i];
        if (strncmp(line, "comment", strlen("comment")) == 0 && !strstr(line, "TextureFile"))
            stream->comments[kept++] = line;
        else
            free(line);
    }
    stream->comment_count = kept;
}

static void rename_columns(struct pc_element *vertex)
{
    int count = 0;
    column_name *names = pc_alloc(MOST_COLUMNS, sizeof *names);
    for (struct pc_property *p = vertex->properties; p && count < MOST_COLUMNS; p = p->next)
        snprintf(names[count++], sizeof *names, "%s", p->name);
    recognize_names(names, count);
    struct pc_property *p = vertex->properties;
    for (int i = 0; p && i < count; i++, p = p->next)
        if (strncmp(p->name, names[i], LONGEST_NAME) != 0 && !pc_find_property(vertex, names[i]))
            rename_property(p, names[i]);
    free(names);
}

/* Files have colours from 0 to 1, to 255 or to 65535, whatever their type, so the brightest value
 * tells the range. */
static void make_bytes(struct pc_element *vertex, const char *const *names, int count)
{
    double brightest = 0;
    for (int k = 0; k < count; k++) {
        const struct pc_property *channel = find_scalar(vertex, names[k]);
        if (!channel)
            return;
        for (int i = 0; channel->type != PC_UINT8 && i < vertex->count; i++)
            brightest = fmax(brightest, pc_value(channel, i));
    }
    for (int k = 0; k < count; k++) {
        struct pc_property *channel = find_scalar(vertex, names[k]);
        if (channel->type == PC_UINT8)
            continue;
        /* Equal bins, so that both 257 * c and 256 * c give c, as does c / 255 however rounded. */
        bool is_fraction = channel->type >= PC_FLOAT && brightest < brightest_fraction;
        double scale = is_fraction ? 256 : brightest > UINT8_MAX ? 1.0 / 256 : 1;
        convert(channel, vertex->count, PC_UINT8, scale);
    }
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

static void keep_points(struct pc_stream *stream, const bool *is_invalid, struct remarks *remarks)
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
    remarks->invalid_faces = renumber_rows(face, find_corners(face), NULL, new_index);
    renumber_rows(edge, find_scalar(edge, "vertex1"), find_scalar(edge, "vertex2"), new_index);
    pc_select_rows(vertex, rows, kept);
    free(new_index);
    free(rows);
}

static void drop_invalid_points(struct pc_stream *stream, struct remarks *remarks)
{
    int count = pc_count(stream, "vertex");
    bool *is_invalid = pc_alloc_zeroed(count, sizeof *is_invalid);
    for (int axis = 0; axis < PC_MOST_DIMENSIONS; axis++) {
        const double *values = pc_doubles(stream, "vertex", pc_axis_name(axis));
        if (!values)
            break;
        for (int i = 0; i < count; i++)
            if (!isfinite(values[i]) && !is_invalid[i]) {
                is_invalid[i] = true;
                remarks->invalid_points++;
            }
    }
    if (remarks->invalid_points)
        keep_points(stream, is_invalid, remarks);
    free(is_invalid);
}

bool tidy(struct pc_stream *stream, struct remarks *remarks, struct pc_input *input)
{
    struct pc_element *vertex = pc_find_element(stream, "vertex");
    input->line = 0;
    if (!vertex || vertex->count == 0)
        return pc_input_fault(input, "there are no points; expected a point cloud");
    if (!check_references(stream, input))
        return false;
    if (!stream->is_ours) {
        keep_geometry(stream);
        keep_comments(stream);
        rename_columns(vertex);
    }
    pc_standardize(stream);
    for (int axis = 0; axis < 3; axis++)
        if (!find_scalar(vertex, pc_axis_name(axis)))
            return pc_input_fault(input, "the points have no %s; name the coordinates x, y and z",
                                  pc_axis_name(axis));
    drop_invalid_points(stream, remarks);
    if (!stream->is_ours) {
        make_bytes(vertex, (const char *const[]){"red", "green", "blue"}, 3);
        if (find_scalar(vertex, "red"))
            make_bytes(vertex, (const char *const[]){"alpha"}, 1);
    }
    return vertex->count ||
           pc_input_fault(input, "all %d points are invalid returns; expected a point cloud",
                          remarks->invalid_points);
}
