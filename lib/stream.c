#include "stream.h"

#include "alloc.h"
#include "report.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    size_t size;
    double min, max;
} types[] = {[PC_INT8] = {"char", 1, INT8_MIN, INT8_MAX},
             [PC_UINT8] = {"uchar", 1, 0, UINT8_MAX},
             [PC_INT16] = {"short", 2, INT16_MIN, INT16_MAX},
             [PC_UINT16] = {"ushort", 2, 0, UINT16_MAX},
             [PC_INT32] = {"int", 4, INT32_MIN, INT32_MAX},
             [PC_UINT32] = {"uint", 4, 0, UINT32_MAX},
             [PC_FLOAT] = {"float", 4, -FLT_MAX, FLT_MAX},
             [PC_DOUBLE] = {"double", 8, -DBL_MAX, DBL_MAX}};

size_t pc_type_size(enum pc_type type)
{
    return types[type].size;
}

const char *pc_type_name(enum pc_type type)
{
    return types[type].name;
}

bool pc_type_holds(enum pc_type type, double value)
{
    if (type >= PC_FLOAT) /* a printed FLT_MAX may have been rounded up */
        return type == PC_DOUBLE || !isfinite(value) || isfinite((float)value);
    return value >= types[type].min && value <= types[type].max && value == (double)(int64_t)value;
}

double pc_value(const struct pc_property *property, int64_t index)
{
    const void *values = property->values;
    switch (property->type) {
    case PC_INT8:
        return ((const int8_t *)values)[index];
    case PC_UINT8:
        return ((const uint8_t *)values)[index];
    case PC_INT16:
        return ((const int16_t *)values)[index];
    case PC_UINT16:
        return ((const uint16_t *)values)[index];
    case PC_INT32:
        return ((const int32_t *)values)[index];
    case PC_UINT32:
        return ((const uint32_t *)values)[index];
    case PC_FLOAT:
        return ((const float *)values)[index];
    default:
        return ((const double *)values)[index];
    }
}

void pc_set_value(struct pc_property *property, int64_t index, double value)
{
    void *values = property->values;
    switch (property->type) {
    case PC_INT8:
    case PC_UINT8:
        ((uint8_t *)values)[index] = (uint8_t)(int64_t)value;
        break;
    case PC_INT16:
    case PC_UINT16:
        ((uint16_t *)values)[index] = (uint16_t)(int64_t)value;
        break;
    case PC_INT32:
    case PC_UINT32:
        ((uint32_t *)values)[index] = (uint32_t)(int64_t)value;
        break;
    case PC_FLOAT:
        ((float *)values)[index] = (float)value;
        break;
    default:
        ((double *)values)[index] = value;
    }
}

static double *copy_as_doubles(const struct pc_property *property, int64_t count)
{
    double *copy = pc_alloc(count, sizeof *copy);
    for (int64_t i = 0; i < count; i++)
        copy[i] = pc_value(property, i);
    return copy;
}

void pc_widen(struct pc_property *property, int64_t count)
{
    if (property->type == PC_DOUBLE)
        return;
    double *wide = copy_as_doubles(property, count);
    free(property->values);
    property->values = wide;
    property->type = PC_DOUBLE;
}

struct pc_stream *pc_new_stream(void)
{
    struct pc_stream *stream = pc_alloc_zeroed(1, sizeof *stream);
    stream->source = "the input";
    return stream;
}

static void remove_property(struct pc_property **link)
{
    struct pc_property *property = *link;
    *link = property->next;
    free(property->name);
    free(property->values);
    free(property->starts);
    free(property);
}

static void remove_element(struct pc_element **link)
{
    struct pc_element *element = *link;
    *link = element->next;
    while (element->properties)
        remove_property(&element->properties);
    free(element->name);
    free(element);
}

void pc_free_stream(struct pc_stream *stream)
{
    if (!stream)
        return;
    while (stream->elements)
        remove_element(&stream->elements);
    for (int i = 0; i < stream->comment_count; i++)
        free(stream->comments[i]);
    for (int i = 0; i < stream->view_count; i++)
        free(stream->views[i]);
    free(stream->comments);
    free(stream->views);
    free(stream);
}

void *pc_keep(struct pc_stream *stream, void *allocation)
{
    stream->views = pc_resize(stream->views, stream->view_count + 1, sizeof(void *));
    stream->views[stream->view_count++] = allocation;
    return allocation;
}

void pc_release(struct pc_stream *stream, const void *allocation)
{
    for (int i = 0; i < stream->view_count; i++)
        if (stream->views[i] == allocation) {
            free(stream->views[i]);
            stream->views[i] = NULL;
        }
}

void pc_add_comment(struct pc_stream *stream, const char *keyword, const char *text)
{
    size_t size = strlen(keyword) + strlen(text) + 2;
    char *line = pc_alloc((int64_t)size, 1);
    snprintf(line, size, "%s %s", keyword, text);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    /* Many readers search the bytes for the header's end, wherever in a line it stands. */
    for (char *word = line; (word = strstr(word, "end_header"));)
        word[3] = '-';
    stream->comments = pc_resize(stream->comments, stream->comment_count + 1, sizeof(char *));
    stream->comments[stream->comment_count++] = line;
}

/* Each finds the link that leads to the named item, or the empty link at the end. */
static struct pc_element **element_link(struct pc_stream *stream, const char *name)
{
    struct pc_element **link = &stream->elements;
    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

static struct pc_property **property_link(struct pc_element *element, const char *name)
{
    struct pc_property **link = &element->properties;
    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

struct pc_element *pc_find_element(const struct pc_stream *stream, const char *name)
{
    return *element_link((struct pc_stream *)stream, name);
}

struct pc_property *pc_find_property(const struct pc_element *element, const char *name)
{
    return element ? *property_link((struct pc_element *)element, name) : NULL;
}

int pc_count(const struct pc_stream *stream, const char *element)
{
    const struct pc_element *found = pc_find_element(stream, element);
    return found ? found->count : 0;
}

struct pc_element *pc_add_element(struct pc_stream *stream, const char *name, int count)
{
    struct pc_element *element = pc_alloc(1, sizeof *element), **link = element_link(stream, name);
    *element = (struct pc_element){.name = pc_copy_text(name), .count = count};
    if (*link)
        remove_element(link);
    element->next = *link;
    *link = element;
    return element;
}

static struct pc_property *add_values(struct pc_element *element, const char *name,
                                      enum pc_type type, int64_t count)
{
    struct pc_property *property = pc_alloc(1, sizeof *property);
    struct pc_property **link = property_link(element, name);
    *property = (struct pc_property){.name = pc_copy_text(name),
                                     .type = type,
                                     .values = pc_alloc_zeroed(count, pc_type_size(type))};
    if (*link)
        remove_property(link);
    property->next = *link;
    *link = property;
    return property;
}

struct pc_property *pc_add_property(struct pc_element *element, const char *name, enum pc_type type)
{
    return add_values(element, name, type, element->count);
}

static void check_list_total(const char *name, int64_t total)
{
    if (total > INT_MAX)
        pc_fail(PC_EXIT_IO, "%s would have %lld items, past the limit of %d; thin the input", name,
                (long long)total, INT_MAX);
}

struct pc_property *pc_add_list(struct pc_element *element, const char *name,
                                enum pc_type length_type, enum pc_type type, int64_t total)
{
    check_list_total(name, total);
    struct pc_property *list = add_values(element, name, type, total);
    list->starts = pc_alloc_zeroed((int64_t)element->count + 1, sizeof(int));
    list->length_type = length_type;
    return list;
}

double *pc_add_doubles(struct pc_stream *stream, const char *element, const char *name)
{
    return pc_add_property(pc_find_element(stream, element), name, PC_DOUBLE)->values;
}

int *pc_add_ints(struct pc_stream *stream, const char *element, const char *name)
{
    return pc_add_property(pc_find_element(stream, element), name, PC_INT32)->values;
}

uint8_t *pc_add_bytes(struct pc_stream *stream, const char *element, const char *name)
{
    return pc_add_property(pc_find_element(stream, element), name, PC_UINT8)->values;
}

const double *pc_doubles(struct pc_stream *stream, const char *element, const char *name)
{
    const struct pc_property *column = pc_find_property(pc_find_element(stream, element), name);
    if (!column || column->starts)
        return NULL;
    if (column->type == PC_DOUBLE)
        return column->values;
    return pc_keep(stream, copy_as_doubles(column, pc_count(stream, element)));
}

const int *pc_ints(struct pc_stream *stream, const char *element, const char *name)
{
    const struct pc_property *column = pc_find_property(pc_find_element(stream, element), name);
    if (!column || column->starts)
        return NULL;
    if (column->type == PC_INT32)
        return column->values;
    int count = pc_count(stream, element);
    int *copy = pc_keep(stream, pc_alloc(count, sizeof *copy));
    for (int i = 0; i < count; i++) {
        double value = pc_value(column, i);
        if (!pc_type_holds(PC_INT32, value))
            pc_fail(PC_EXIT_IO, "%s: %s %d has %s %g; expected a whole number", stream->source,
                    element, i, name, value);
        copy[i] = (int)value;
    }
    return copy;
}

void pc_drop_element(struct pc_stream *stream, const char *name)
{
    struct pc_element **link = element_link(stream, name);
    if (*link)
        remove_element(link);
}

void pc_drop_property(struct pc_stream *stream, const char *element, const char *name)
{
    struct pc_element *owner = pc_find_element(stream, element);
    struct pc_property **link = owner ? property_link(owner, name) : NULL;
    if (link && *link)
        remove_property(link);
}

static void select_values(struct pc_property *property, const int *rows, int count)
{
    const int *old = property->starts;
    int *starts = old ? pc_alloc_zeroed((int64_t)count + 1, sizeof *starts) : NULL;
    for (int i = 0; old && i < count; i++) {
        int64_t end = (int64_t)starts[i] + old[rows[i] + 1] - old[rows[i]];
        check_list_total(property->name, end);
        starts[i + 1] = (int)end;
    }
    size_t size = pc_type_size(property->type);
    char *values = pc_alloc(old ? starts[count] : count, size), *to = values;
    for (int i = 0; i < count; i++) {
        size_t first = (size_t)(old ? old[rows[i]] : rows[i]);
        size_t length = old ? (size_t)(starts[i + 1] - starts[i]) : 1;
        memcpy(to, (const char *)property->values + first * size, length * size);
        to += length * size;
    }
    free(property->values);
    free(property->starts);
    property->values = values;
    property->starts = starts;
}

void pc_select_rows(struct pc_element *element, const int *rows, int count)
{
    for (struct pc_property *property = element->properties; property; property = property->next)
        select_values(property, rows, count);
    element->count = count;
}
