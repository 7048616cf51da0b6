/* What surrounds a sheet's panel and explains it. Lengths are in ems unless called pixels. */
#ifndef GUIDES_H
#define GUIDES_H

#include "camera.h"
#include "colouring.h"
#include "sheet.h"

#define BORDER 0.6 /* stays clear along a sheet's sides */
#define LINE_HEIGHT 1.3
#define COMPASS_RADIUS 1.4

struct margins {
    double left, right, bottom, top;
};

/* A centred label that shrinks until it is no longer than so many pixels. */
struct mark *add_fitted_label(struct sheet *sheet, struct vec2 at, const char *text, double size,
                              double longest);

/* A frame around the panel, with ticks and names on the left and below. */
void make_room_for_axes(struct margins *margins, struct scale x, struct scale y);
void add_axes(struct sheet *sheet, struct scale x, const char *x_name, struct scale y,
              const char *y_name);

/* To the right of the panel, and at most `room` pixels high. */
double legend_width(const struct legend *legend);
double legend_height(const struct legend *legend);
void add_legend(struct sheet *sheet, const struct legend *legend, double room);

/* The directions of x, y and z, in the lower left corner, but for one that is seen end on. */
void add_compass(struct sheet *sheet, const struct camera *camera);

/* A round length in the lower right corner. The view is orthographic, so it holds everywhere. */
void add_ruler(struct sheet *sheet, double pixels_per_unit);

#endif
