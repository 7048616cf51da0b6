#include "guess.h"

#include "build.h"

#include "views.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* How far from 1 the square of a normal may be: one that is printed with two decimals passes. */
static const double unit_tolerance = 0.02;

/* Fewer rows than these count up, or merely rise, by chance. */
enum { FEWEST_COUNTING_ROWS = 3, FEWEST_RISING_ROWS = 10 };

struct column {
    struct pc_property *property;
    const double *values;
    double least, most;
    bool is_whole, rises, is_named;
};

struct table {
    struct column *columns;
    int width, rows;
};

static struct column describe(struct pc_property *property, int rows)
{
    const double *values = property->values;
    struct column column = {property, values, INFINITY, -INFINITY, true, true, false};
    for (int i = 0; i < rows; i++) {
        if (isnan(values[i]))
            continue;
        column.is_whole = column.is_whole && values[i] == floor(values[i]);
        column.rises = column.rises && values[i] > column.most;
        column.least = values[i] < column.least ? values[i] : column.least;
        column.most = values[i] > column.most ? values[i] : column.most;
    }
    return column;
}

/* Gives the next columns the names, which are separated by spaces. */
static void name(struct table table, int first, const char *names)
{
    for (struct column *column = table.columns + first; *names; column++) {
        column_name word;
        int length = (int)strcspn(names, " ");
        snprintf(word, sizeof word, "%.*s", length, names);
        rename_property(column->property, word);
        column->is_named = true;
        names += length + (names[length] == ' ');
    }
}

static bool are_free(struct table table, int first, int count)
{
    for (int i = first; i < first + count; i++)
        if (i >= table.width || table.columns[i].is_named)
            return false;
    return true;
}

/* Unit vectors, or zero or NaN where none was found. */
static bool are_normals(struct table table, int first)
{
    if (!are_free(table, first, 3))
        return false;
    const struct column *c = table.columns + first;
    bool any = false;
    for (int i = 0; i < table.rows; i++) {
        double x = c[0].values[i], y = c[1].values[i], z = c[2].values[i];
        double square = x * x + y * y + z * z;
        if (square > 0 && fabs(square - 1) > unit_tolerance)
            return false;
        any = any || square > 0;
    }
    return any;
}

static bool are_bytes(struct table table, int first, int count)
{
    bool all = are_free(table, first, count);
    for (int i = first; all && i < first + count; i++)
        all = table.columns[i].is_whole && table.columns[i].least >= 0 &&
              table.columns[i].most <= UINT8_MAX;
    return all;
}

static bool are_fractions(struct table table, int first)
{
    bool all = are_free(table, first, 3);
    for (int i = first; all && i < first + 3; i++)
        all = table.columns[i].least >= 0 && table.columns[i].most <= 1;
    return all;
}

/* Returns whether another choice was as good. */
static bool name_colours(struct table table, bool is_pts)
{
    for (int i = 0; i < table.width; i++) {
        if (are_bytes(table, i, 4)) {
            bool is_opaque = !is_pts && table.columns[i + 3].least == UINT8_MAX;
            name(table, i, is_opaque ? "red green blue alpha" : "intensity red green blue");
            return !is_opaque && !is_pts;
        }
        if (are_bytes(table, i, 3)) {
            name(table, i, "red green blue");
            return false;
        }
    }
    for (int i = table.width - 3; i >= 0; i--)
        if (are_fractions(table, i)) {
            name(table, i, "red green blue");
            return true;
        }
    return false;
}

/* A single column that is left over, unless one has the name already. */
static void name_intensity(struct table table, const struct pc_element *vertex)
{
    int left = 0, last = 0;
    for (int i = 0; i < table.width; i++)
        if (!table.columns[i].is_named) {
            left++;
            last = i;
        }
    if (left == 1 && !pc_find_property(vertex, "intensity"))
        name(table, last, "intensity");
}

enum verdict { NO, PERHAPS, YES };

/* Whether the first column numbers the points: it does if it rises in whole numbers before measured
 * ones, and it does not if normals or colours fill the row from the fourth column on. */
static enum verdict has_id(struct table table)
{
    const struct column *c = table.columns;
    if (table.width < 4 || !c[0].is_whole || c[0].least < 0 || c[0].most <= 0 ||
        are_normals(table, 3) || (table.width == 6 && are_bytes(table, 3, 3)))
        return NO;
    bool stands_out = !c[1].is_whole && !c[2].is_whole;
    bool rises = c[0].rises && table.rows >= FEWEST_COUNTING_ROWS;
    bool counts = rises && c[0].most - c[0].least == table.rows - 1;
    bool is_grid = !c[3].is_whole && c[1].least < c[1].most && c[2].least < c[2].most;
    if ((rises && stands_out) || (counts && is_grid))
        return YES;
    return counts || (rises && table.rows >= FEWEST_RISING_ROWS) || (stands_out && !c[3].is_whole)
               ? PERHAPS
               : NO;
}

/* Three columns are x, y and z, but they might be planar points with an ID. */
static bool may_be_numbered_plane(struct table table)
{
    const struct column *c = table.columns;
    return table.width == 3 && table.rows >= FEWEST_RISING_ROWS && c[0].is_whole && c[0].rises &&
           !c[1].is_whole && !c[2].is_whole;
}

/* Whether 1,5,2,25,3,75 is 1.5, 2.25 and 3.75. */
static enum verdict has_split_decimals(struct table table)
{
    if (table.width < 6)
        return NO;
    for (int i = 0; i < 6; i++)
        if (!table.columns[i].is_whole || (i % 2 && table.columns[i].least < 0))
            return NO;
    return are_bytes(table, 3, 3) || are_bytes(table, 4, 3) ? PERHAPS : YES;
}

static void remark_on_names(struct remarks *remarks, const struct pc_element *vertex)
{
    char list[REMARK_BYTES / 2] = "";
    for (const struct pc_property *p = vertex->properties; p; p = p->next) {
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", used ? "," : "", p->name);
    }
    remark(remarks, "took the columns of numbers for %s; if they are not, name them with --columns",
           list);
}

bool guess_columns(struct pc_element *vertex, struct clues clues, struct remarks *remarks,
                   struct pc_input *input)
{
    struct table table = {pc_alloc_zeroed(MOST_COLUMNS, sizeof *table.columns), 0, vertex->count};
    for (struct pc_property *p = vertex->properties; p; p = p->next)
        table.columns[table.width++] = describe(p, table.rows);
    enum verdict id = has_id(table), split = clues.has_commas ? has_split_decimals(table) : NO;
    name(table, 0, id == YES ? "id x y z" : table.width == 2 ? "x y" : "x y z");
    for (int i = table.width - 3; i >= 0; i--)
        if (are_normals(table, i)) {
            name(table, i, "nx ny nz");
            break;
        }
    bool is_doubtful = name_colours(table, clues.is_pts);
    name_intensity(table, vertex);
    if (is_doubtful || id == YES || split == PERHAPS || may_be_numbered_plane(table))
        remark_on_names(remarks, vertex);
    free(table.columns);
    if (split == YES)
        return pc_input_fault(input,
                              "the commas may mark decimals as well as columns; save the file with "
                              "semicolons between columns, or name them with --columns");
    return id != PERHAPS ||
           pc_input_fault(input, "the first column of numbers may be x or an ID; say which with "
                                 "--columns x,y,z or --columns id,x,y,z");
}

bool name_as_coordinates(struct pc_element *vertex, struct pc_input *input)
{
    int axis = 0;
    for (struct pc_property *p = vertex->properties; p; p = p->next, axis++) {
        if (axis == PC_MOST_DIMENSIONS)
            return pc_input_fault(input,
                                  "the rows are past the limit of %d coordinates; choose some "
                                  "with --columns",
                                  PC_MOST_DIMENSIONS);
        rename_property(p, pc_axis_name(axis));
    }
    return true;
}
