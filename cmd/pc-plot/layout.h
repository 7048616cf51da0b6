/* Arranges a picture: its panel, and the title, axes and legend around it. The caller frees each
 * sheet. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "camera.h"
#include "colouring.h"
#include "histogram.h"
#include "sheet.h"

/* Also moves the scene into the panel. */
struct sheet lay_out_scene(struct scene *scene, const struct camera *camera,
                           const struct legend *legend, const struct settings *settings);

struct sheet lay_out_histogram(const struct histogram *histogram, const struct settings *settings);

#endif
