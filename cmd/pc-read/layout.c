#include "layout.h"

#include "names.h"

#include "alloc.h"
#include "ply.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SAMPLED_ROWS = 1000 /* enough to outvote any title */ };

#define USE_COLUMNS "name the columns with --columns, such as --columns -,x,y,z"

/* How many cells of a record are of each kind. Debris has digits but no letters and is no number,
 * which is what a wrong separator leaves. */
struct census {
    int width, numbers, words, debris;
};

static bool has_any(struct span text, int (*is_wanted)(int))
{
    while (text.at < text.end && !is_wanted((unsigned char)*text.at))
        text.at++;
    return text.at < text.end;
}

struct sample take_sample(struct records *records)
{
    struct sample sample = {0};
    int64_t capacity = 0, bytes = 0;
    int rows = 0;
    struct span text;
    while (rows < SAMPLED_ROWS && sample.count < PC_MOST_HEADER_LINES &&
           bytes <= PC_LARGEST_HEADER && next_record(&text, records)) {
        int64_t length = text.end - text.at;
        const char *copy = pc_alloc_copy(text.at, length, 1);
        sample.records =
            pc_reserve(sample.records, &capacity, sample.count + 1, sizeof *sample.records);
        sample.records[sample.count++] =
            (struct sampled){{copy, copy + length}, records->input->line};
        bytes += length;
        rows += !is_comment(text);
    }
    return sample;
}

void free_sample(struct sample *sample)
{
    for (int i = 0; i < sample->count; i++)
        free((void *)sample->records[i].text.at);
    free(sample->records);
}

static bool is_number(struct span cell)
{
    struct number number;
    return parse_number(&number, cell, 0);
}

static struct census take_census(struct span record, char separator)
{
    struct span cells[MOST_COLUMNS];
    struct census census = {.width =
                                is_comment(record) ? 0 : split_cells(cells, record, separator)};
    for (int i = 0; i < census.width && i < MOST_COLUMNS; i++) {
        if (is_number(cells[i]))
            census.numbers++;
        else if (has_any(cells[i], isalpha))
            census.words++;
        else
            census.debris += has_any(cells[i], isdigit);
    }
    return census;
}

/* A point for each row of numbers; less for one with debris, or of another width than the last. */
static double score_separator(struct sample sample, char separator)
{
    double score = 0;
    for (int i = 0, last_width = 0; i < sample.count; i++) {
        struct census census = take_census(sample.records[i].text, separator);
        if (census.numbers < 2)
            continue;
        score += 1.0 / (1 + 2 * census.debris + (last_width && census.width != last_width));
        last_width = census.width;
    }
    return score;
}

/* Returns 0 if no separator gives a row of numbers. */
static char choose_separator(struct sample sample)
{
    char best = 0;
    double best_score = 0;
    for (const char *separator = ";\t,| "; *separator; separator++) {
        double score = score_separator(sample, *separator);
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

/* The most common width and count of numbers among the rows of numbers. */
static struct census usual_row(struct sample sample, char separator)
{
    int widths[MOST_COLUMNS + 2] = {0}, numbers[MOST_COLUMNS + 1] = {0};
    struct census usual = {0};
    for (int i = 0; i < sample.count; i++) {
        struct census census = take_census(sample.records[i].text, separator);
        if (census.numbers < 2)
            continue;
        census.width = census.width > MOST_COLUMNS ? MOST_COLUMNS + 1 : census.width;
        if (++widths[census.width] >= widths[usual.width])
            usual.width = census.width;
        if (++numbers[census.numbers] >= numbers[usual.numbers])
            usual.numbers = census.numbers;
    }
    return usual;
}

/* Close enough to the usual row that it must be one, if perhaps a bad one. */
static bool is_like_row(struct census census, struct census usual)
{
    int numeric = census.numbers + census.debris;
    return census.numbers >= 1 && numeric >= 2 &&
           (census.words == 0 || (census.width == usual.width && 2 * numeric > usual.numbers) ||
            (census.numbers == usual.numbers && usual.width > usual.numbers));
}

bool parse_count_line(double *count, struct span record, char separator)
{
    struct span cells[MOST_COLUMNS];
    struct number number;
    if (is_comment(record) || split_cells(cells, record, separator) != 1 ||
        has_any(cells[0], ispunct) || has_any(cells[0], isalpha) ||
        !parse_number(&number, cells[0], '.'))
        return false;
    *count = number.value;
    return true;
}

/* Reads the record as column names and returns how many, or 0 if they lack x or y. */
static int parse_header(column_name *names, struct span record, char separator)
{
    struct span cells[MOST_COLUMNS];
    bool commented = is_comment(record);
    while (commented && record.at < record.end && strchr("#/% ", *record.at))
        record.at++;
    int width = split_cells(cells, record, separator), count = 0;
    for (int i = 0; i < width && i < MOST_COLUMNS; i++) {
        make_name(names[count], cells[i]);
        bool is_bracketed =
            separator == ' ' && cells[i].at < cells[i].end && strchr("([", *cells[i].at);
        count += !is_bracketed;
    }
    recognize_names(names, count);
    return find_name(names, count, "x") >= 0 && find_name(names, count, "y") >= 0 ? count : 0;
}

/* A row of units or a rule, as is found under a header: "m,m,m", "[mm] [mm]", "--- ---". */
static bool is_underline(struct span record, struct layout *layout)
{
    struct span cells[MOST_COLUMNS];
    int width = split_cells(cells, record, layout->separator);
    for (int i = 0; i < width && i < MOST_COLUMNS; i++)
        if (is_number(cells[i]) || (is_coordinate(layout->names[i]) && !is_unit(cells[i])))
            return false;
    return true;
}

/* Takes the last record that names x and y before the rows start. Details of the export above it
 * may have numbers too, so only rows of nothing but numbers end the search. A comment counts only
 * if it has a name for each column. Returns the count of names. */
static int find_header(struct layout *layout, struct sample sample, struct census usual)
{
    layout->header = -1;
    for (int i = 0; i < sample.count; i++) {
        struct span text = sample.records[i].text;
        struct census census = take_census(text, layout->separator);
        if (census.numbers >= 2) {
            if (layout->header >= 0 || (census.width == usual.width && census.words == 0))
                break;
            continue;
        }
        int count = parse_header(layout->names, text, layout->separator);
        if (count && (count == usual.width || !is_comment(text)))
            layout->header = i;
    }
    memset(layout->names, 0, sizeof layout->names);
    return layout->header < 0 ? 0
                              : parse_header(layout->names, sample.records[layout->header].text,
                                             layout->separator);
}

/* Under a header only units may precede the rows. Without one, titles may. */
static void find_first_row(struct layout *layout, struct sample sample, struct census usual,
                           struct remarks *remarks)
{
    int row = 0;
    layout->count_line = -1;
    for (; row < sample.count; row++) {
        struct span text = sample.records[row].text, rest = text;
        double count = 0;
        if (parse_count_line(&count, text, layout->separator)) {
            layout->count_line = row;
        } else if (row > layout->header && !is_comment(text)) {
            if (layout->header >= 0 ? !is_underline(text, layout)
                                    : is_like_row(take_census(text, layout->separator), usual))
                break;
            if (layout->header < 0 && !take_prefix(&rest, "sep="))
                snprintf(remarks->skipped, sizeof remarks->skipped,
                         "the table starts below line %ld, \"%.*s\"", sample.records[row].line,
                         SHOWN(text));
        }
    }
    layout->first_row = row;
}

enum content { EMPTY, NUMBERS, LABELS, UNCLEAR };

/* What most cells of each column are. Labels start with a letter, as P12 does. */
static void survey_columns(enum content *contents, const struct layout *layout,
                           struct sample sample)
{
    int(*counts)[UNCLEAR + 1] = pc_alloc_zeroed(layout->width, sizeof *counts);
    for (int row = layout->first_row; row < sample.count; row++) {
        struct span cells[MOST_COLUMNS], text = sample.records[row].text;
        int width = is_comment(text) ? 0 : split_cells(cells, text, layout->separator);
        for (int i = 0; width > 1 && i < width && i < layout->width; i++)
            if (cells[i].at < cells[i].end)
                counts[i][is_number(cells[i]) ? NUMBERS
                          : has_any(cells[i], isdigit) && !isalpha((unsigned char)*cells[i].at)
                              ? UNCLEAR
                              : LABELS]++;
    }
    for (int i = 0; i < layout->width; i++) {
        const int *count = counts[i];
        if (count[NUMBERS] > count[LABELS] + count[UNCLEAR])
            contents[i] = NUMBERS;
        else if (count[NUMBERS] + count[UNCLEAR] > 0)
            contents[i] = UNCLEAR;
        else
            contents[i] = count[LABELS] ? LABELS : EMPTY;
    }
    free(counts);
}

/* Leaves out the columns that hold no numbers, and those whose name is taken. */
static bool use_header(struct layout *layout, const enum content *contents, struct pc_input *input)
{
    bool has_z = find_name(layout->names, layout->width, "z") >= 0;
    for (int i = 0; i < layout->width; i++) {
        char *name = layout->names[i];
        bool is_repeated = find_name(layout->names, i, name) >= 0;
        if (is_coordinate(name)) {
            if (is_repeated)
                return pc_input_fault(input, "two columns are named %s; " USE_COLUMNS, name);
        } else if (contents[i] != NUMBERS) {
            name[0] = '\0';
        } else if (!has_z && i > find_name(layout->names, layout->width, "x") &&
                   !is_attribute(name)) {
            return pc_input_fault(
                input, "no column is named z, and column %d may be it; " USE_COLUMNS, i + 1);
        } else if (is_repeated) {
            name[0] = '\0';
        }
    }
    return true;
}

/* Nothing but empty columns may stand between the coordinates, and nothing unclear before them. */
static bool number_columns(struct layout *layout, const enum content *contents,
                           struct pc_input *input)
{
    int numeric = 0, last = layout->width - 1;
    while (last > 0 && contents[last] != NUMBERS)
        last--;
    for (int i = 0; i < layout->width; i++) {
        bool splits = contents[i] == LABELS && numeric > 0 && i < last;
        if (numeric < 3 && (contents[i] == UNCLEAR || splits))
            return pc_input_fault(input,
                                  "column %d is not all numbers, so the coordinates are in doubt; "
                                  "correct it, or " USE_COLUMNS,
                                  i + 1);
        if (contents[i] == NUMBERS)
            snprintf(layout->names[i], sizeof *layout->names, "column%d", i + 1);
        numeric += contents[i] == NUMBERS;
    }
    return numeric >= 2 || pc_input_fault(input, "expected at least two columns of numbers");
}

/* A header that was not understood must not be overruled by the order of the columns. */
static bool check_title(const struct layout *layout, struct sample sample, struct pc_input *input)
{
    static const char *const angles[] = {"lat", "latitude", "lon", "long", "longitude"};
    for (int row = 0; row < layout->first_row; row++) {
        struct span cells[MOST_COLUMNS], text = sample.records[row].text;
        int width = is_comment(text) ? 0 : split_cells(cells, text, layout->separator);
        input->line = sample.records[row].line;
        for (int i = 0; width == layout->width && i < width; i++) {
            column_name name;
            make_name(name, cells[i]);
            if (is_any_word((struct span){name, name + strlen(name)}, angles,
                            sizeof angles / sizeof *angles))
                return pc_input_fault(input, "latitude and longitude are angles; project them to "
                                             "metres, or " USE_COLUMNS);
            if (is_coordinate(name))
                return pc_input_fault(input, "the header does not name both x and y; " USE_COLUMNS);
        }
    }
    return true;
}

static bool name_columns(struct layout *layout, struct sample sample, int header_width,
                         struct pc_input *input)
{
    enum content contents[MOST_COLUMNS];
    if (layout->header < 0) {
        survey_columns(contents, layout, sample);
        if (!check_title(layout, sample, input))
            return false;
        input->line = sample.records[layout->first_row].line;
        return number_columns(layout, contents, input);
    }
    input->line = sample.records[layout->header].line;
    int row_width = layout->width;
    layout->width = header_width;
    survey_columns(contents, layout, sample);
    if (layout->separator == ' ' && header_width > row_width && contents[row_width - 1] != LABELS &&
        find_name(layout->names, row_width, "z") < 0)
        return pc_input_fault(input, "the header has %d names for %d columns; " USE_COLUMNS,
                              header_width, row_width);
    return use_header(layout, contents, input);
}

static bool refuse_tableless(struct sample sample, struct pc_input *input)
{
    int last = sample.count - 1;
    while (last >= 0 && is_comment(sample.records[last].text))
        last--;
    if (last < 0)
        return pc_input_fault(input, "there are no points; expected rows of coordinates");
    struct span text = sample.records[last].text;
    if (memchr(text.at, '\0', (size_t)(text.end - text.at))) {
        input->line = 0;
        return pc_input_fault(input, "the format is not one that pc-read knows; "
                                     "export the scan as PLY, LAS or text");
    }
    input->line = sample.records[last].line;
    return pc_input_fault(
        input, "there are no points; expected rows of coordinates, found \"%.*s\"", SHOWN(text));
}

bool find_layout(struct layout *layout, struct sample sample, const struct text_hints *hints,
                 struct remarks *remarks, struct pc_input *input)
{
    layout->separator = choose_separator(sample);
    if (!layout->separator)
        return refuse_tableless(sample, input);
    struct census usual = usual_row(sample, layout->separator);
    if (usual.width > MOST_COLUMNS)
        return pc_input_fault(input,
                              "the rows are past the limit of %d columns; "
                              "put one point in each row",
                              MOST_COLUMNS);
    int header_width = find_header(layout, sample, usual);
    find_first_row(layout, sample, usual, remarks);
    if (layout->first_row == sample.count)
        return refuse_tableless(sample, input);
    layout->width = usual.width;
    layout->is_named = hints->name_count || layout->header >= 0;
    if (!hints->name_count)
        return name_columns(layout, sample, header_width, input);
    memcpy(layout->names, hints->names, sizeof layout->names);
    layout->width = usual.width > hints->name_count ? usual.width : hints->name_count;
    return true;
}
