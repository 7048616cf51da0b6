#include "names.h"

#include "alloc.h"
#include "views.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { GROUP = 3 };

/* Spellings count only as a whole group, so that a lone N or B is not taken for a northing or for
 * blue. Earlier rows win. */
static const struct {
    const char *names[GROUP], *spellings[GROUP];
} groups[] = {
    {{"x", "y"}, {"x", "y"}},
    {{"x", "y"}, {"easting", "northing"}},
    {{"x", "y"}, {"eastings", "northings"}},
    {{"x", "y"}, {"east", "north"}},
    {{"x", "y"}, {"xeasting", "ynorthing"}},
    {{"x", "y"}, {"eastingx", "northingy"}},
    {{"x", "y"}, {"rechtswert", "hochwert"}},
    {{"x", "y"}, {"e", "n"}},
    {{"x", "y", "z"}, {"x1", "x2", "x3"}},
    {{"x", "y"}, {"x1", "x2"}},
    {{"x", "y", "z"}, {"points0", "points1", "points2"}}, /* ParaView */
    {{"z"}, {"z"}},
    {{"z"}, {"elevation"}},
    {{"z"}, {"zelevation"}},
    {{"z"}, {"elevationz"}},
    {{"z"}, {"elev"}},
    {{"z"}, {"height"}},
    {{"z"}, {"altitude"}},
    {{"z"}, {"alt"}},
    {{"z"}, {"hoehe"}},
    {{"z"}, {"hhe"}}, /* the same with its umlaut, in any code page */
    {{"z"}, {"h"}},
    {{"nx", "ny", "nz"}, {"nx", "ny", "nz"}},
    {{"nx", "ny", "nz"}, {"normalx", "normaly", "normalz"}},
    {{"nx", "ny", "nz"}, {"normals0", "normals1", "normals2"}},
    {{"red", "green", "blue"}, {"red", "green", "blue"}},
    {{"red", "green", "blue"}, {"r", "g", "b"}},
    {{"red", "green", "blue"}, {"rf", "gf", "bf"}}, /* CloudCompare */
    {{"red", "green", "blue"}, {"diffusered", "diffusegreen", "diffuseblue"}},
    {{"alpha"}, {"alpha"}},
    {{"intensity"}, {"intensity"}},
};

/* Words that do not change what a column means. */
static const char *const fillers[] = {"coord",    "coords", "coordinate", "coordinates",
                                      "position", "pos",    "point",      "pt",
                                      "utm",      "scalar", "color",      "colour"};
static const char *const units[] = {"m",  "cm",   "mm",     "um",    "km",     "ft",    "feet",
                                    "in", "inch", "inches", "metre", "metres", "meter", "meters"};

void make_name(char *name, struct span text)
{
    int length = 0, depth = 0;
    bool gap = false;
    for (const char *at = text.at; at < text.end && length + 1 < LONGEST_NAME; at++) {
        depth += *at == '(' || *at == '[';
        bool counts = depth == 0 && isalnum((unsigned char)*at);
        depth -= depth > 0 && (*at == ')' || *at == ']');
        if (counts && gap && length)
            name[length++] = '_';
        if (counts)
            name[length++] = (char)tolower((unsigned char)*at);
        gap = !counts;
    }
    name[length] = '\0';
    /* Many readers search the bytes for the end of a PLY header, wherever in a line it stands. */
    for (char *word = name; (word = strstr(word, "end_header"));)
        word[3] = '-';
}

bool is_coordinate(const char *name)
{
    for (int axis = 0; axis < PC_MOST_DIMENSIONS; axis++)
        if (strcmp(name, pc_axis_name(axis)) == 0)
            return true;
    return false;
}

bool is_attribute(const char *name)
{
    static const char *const names[] = {"nx",   "ny",    "nz",        "red", "green",
                                        "blue", "alpha", "intensity", "id",  "index"};
    return is_any_word(span_of(name), names, sizeof names / sizeof *names);
}

bool is_unit(struct span cell)
{
    column_name name;
    make_name(name, cell);
    return !name[0] || is_any_word(span_of(name), units, sizeof units / sizeof *units);
}

bool is_filler(struct span word)
{
    return is_any_word(word, fillers, sizeof fillers / sizeof *fillers) || is_unit(word);
}

/* The name without its fillers and underscores. */
static void make_spelling(char *spelling, const char *name)
{
    while (*name) {
        struct span word = {name, name + strcspn(name, "_")};
        for (const char *at = is_filler(word) ? word.end : word.at; at < word.end; at++)
            *spelling++ = (char)tolower((unsigned char)*at);
        name = word.end + (*word.end == '_');
    }
    *spelling = '\0';
}

int find_name(column_name *names, int count, const char *wanted)
{
    for (int i = 0; i < count; i++)
        if (strcmp(names[i], wanted) == 0)
            return i;
    return -1;
}

void recognize_names(column_name *names, int count)
{
    column_name *spellings = pc_alloc(count, sizeof *spellings);
    for (int i = 0; i < count; i++)
        make_spelling(spellings[i], names[i]);
    for (size_t row = 0; row < sizeof groups / sizeof *groups; row++) {
        int found[GROUP], size = 0;
        bool whole = true;
        for (; whole && size < GROUP && groups[row].names[size]; size++) {
            int named = find_name(names, count, groups[row].names[size]);
            found[size] = find_name(spellings, count, groups[row].spellings[size]);
            whole = found[size] >= 0 && (named < 0 || named == found[size]);
        }
        for (int k = 0; whole && k < size; k++)
            snprintf(names[found[k]], sizeof *names, "%s", groups[row].names[k]);
    }
    free(spellings);
}

const char *parse_column_list(struct text_hints *hints, const char *list)
{
    hints->all_coordinates = strcmp(list, "coordinates") == 0;
    if (hints->all_coordinates)
        return NULL;
    int count = 0;
    for (const char *at = list, *end = at; *end; at = end + 1, count++) {
        if (count == MOST_COLUMNS)
            return "too many names";
        end = at + strcspn(at, ",");
        make_name(hints->names[count], (struct span){at, end});
        if (hints->names[count][0] && find_name(hints->names, count, hints->names[count]) >= 0)
            return "a name is repeated";
    }
    recognize_names(hints->names, count);
    hints->name_count = count;
    if (find_name(hints->names, count, "x") < 0 || find_name(hints->names, count, "y") < 0)
        return "x and y must be among the names";
    return NULL;
}
