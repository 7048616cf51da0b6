/* A sans-serif stroke font for printable ASCII. Lengths are in ems. Its widths are those of
 * Helvetica and Arial, so that a layout holds when an SVG viewer uses one of them. */
#ifndef FONT_H
#define FONT_H

#include "vec.h"

#include <stdbool.h>

#define FONT_STROKE 0.078
#define FONT_CAPITAL 0.73

/* The text is UTF-8. Each character outside the font counts as a question mark. */
double text_width(const char *text);
bool font_covers(const char *text);

/* Calls `stroke` for each straight piece of the text, which starts at the origin. */
void trace_text(const char *text, void (*stroke)(void *context, struct vec2 from, struct vec2 to),
                void *context);

#endif
