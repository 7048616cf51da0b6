#include "sheet.h"

#include "style.h"

#include "alloc.h"

static const double stroke_ems = 0.055; /* a little finer than the letters */

static struct mark *add_mark(struct sheet *sheet, struct mark mark)
{
    sheet->marks =
        pc_reserve(sheet->marks, &sheet->mark_capacity, sheet->mark_count + 1, sizeof mark);
    sheet->marks[sheet->mark_count] = mark;
    return &sheet->marks[sheet->mark_count++];
}

/* Level and upright strokes move to whole pixels, where they are crisp. */
void add_stroke(struct sheet *sheet, struct vec2 from, struct vec2 to)
{
    double width = pc_max(round(stroke_ems * sheet->em), 1);
    if (from.x == to.x)
        from.x = to.x = round(from.x - width / 2) + width / 2;
    if (from.y == to.y)
        from.y = to.y = round(from.y - width / 2) + width / 2;
    add_mark(sheet, (struct mark){STROKE, from, to, width, .colour = INK});
}

void add_block(struct sheet *sheet, struct vec2 low, struct vec2 high, struct pc_colour colour)
{
    add_mark(sheet, (struct mark){BLOCK,
                                  {round(low.x), round(low.y)},
                                  {round(high.x), round(high.y)},
                                  .colour = colour});
}

struct mark *add_label(struct sheet *sheet, struct vec2 at, enum anchor anchor, const char *text)
{
    return add_mark(sheet, (struct mark){LABEL, at, .size = sheet->em, .colour = INK,
                                         .text = pc_copy_text(text), .anchor = anchor});
}

void free_sheet(struct sheet *sheet)
{
    for (int i = 0; i < sheet->mark_count; i++)
        free(sheet->marks[i].text);
    free(sheet->marks);
}
