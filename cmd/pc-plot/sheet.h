/* A finished picture, before it becomes PNG or SVG: a scene in a panel, and marks around it.
 * Coordinates are pixels from the lower left. */
#ifndef SHEET_H
#define SHEET_H

#include "scene.h"

#include <stdio.h>

struct panel {
    int left, bottom, width, height;
};

enum mark_kind { STROKE, BLOCK, LABEL };

/* Where a label's anchor is along it. The anchor is half a capital above the baseline. */
enum anchor { START, MIDDLE, END };

struct mark {
    enum mark_kind kind;
    struct vec2 from, to; /* a stroke's ends; a block's low and high corners; from: the anchor */
    double size;          /* a stroke's width; a label's em */
    struct pc_colour colour;
    char *text;
    enum anchor anchor;
    bool is_upright; /* reads upwards */
};

struct sheet {
    int width, height;
    double em;                 /* of the usual label */
    const struct scene *scene; /* or NULL */
    struct panel panel;
    struct mark *marks;
    int64_t mark_count, mark_capacity;
};

void add_stroke(struct sheet *sheet, struct vec2 from, struct vec2 to);
void add_block(struct sheet *sheet, struct vec2 low, struct vec2 high, struct pc_colour colour);

/* The label is in the usual size and reads to the right. The caller may change that at once. */
struct mark *add_label(struct sheet *sheet, struct vec2 at, enum anchor anchor, const char *text);

void free_sheet(struct sheet *sheet);

void write_png(FILE *out, const struct sheet *sheet);
void write_svg(FILE *out, const struct sheet *sheet);

#endif
