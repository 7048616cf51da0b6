#include "texture.h"

#include "box.h"

#include <stddef.h>

const char *const pc_pattern_names[] = {"dots", "checker", NULL};

static const double dot_radius = 0.3; /* leaves gaps wide enough to tell the discs apart */

double pc_pattern_ink(enum pc_pattern pattern, struct vec2 place, double blur)
{
    struct vec2 cell = {floor(place.x), floor(place.y)};
    struct vec2 off_centre = {fabs(place.x - cell.x - 0.5), fabs(place.y - cell.y - 0.5)};
    double depth = dot_radius - vec2_length(off_centre), mean = PC_PI * dot_radius * dot_radius;
    if (pattern == PC_CHECKER) {
        depth = 0.5 - pc_max(off_centre.x, off_centre.y);
        depth = fmod(cell.x + cell.y, 2) == 0 ? depth : -depth;
        mean = 0.5;
    }
    double ink = pc_min(pc_max(0.5 + depth / blur, 0), 1);
    /* Cells that are narrower than two pixels would alias, so they fade to their mean. */
    return ink + (mean - ink) * pc_min(pc_max(4 * blur - 1, 0), 1);
}

void pc_fit_to_unit_square(struct vec2 *places, int count, struct pc_triangles triangles,
                           bool stretch)
{
    struct pc_box box = pc_empty_box();
    for (int i = 0; i < (triangles.count ? 3 * triangles.count : count); i++) {
        struct vec2 place = places[triangles.count ? triangles.corners[i] : i];
        pc_grow_box(&box, (struct vec3){place.x, place.y, 0});
    }
    struct vec3 size = pc_box_size(box);
    if (!stretch)
        size.x = size.y = pc_max(size.x, size.y);
    for (int i = 0; i < count; i++)
        places[i] = (struct vec2){size.x > 0 ? (places[i].x - box.low.x) / size.x : 0,
                                  size.y > 0 ? (places[i].y - box.low.y) / size.y : 0};
}
