/* Lengths here are in ems unless they are called pixels. */
#include "layout.h"

#include "font.h"
#include "style.h"

/* At the usual size, labels are of 10 points when the picture is printed 16 cm wide. */
static const double usual_width = 1600, usual_height = 1200, usual_em = 35, least_em = 9;

static const double border = 0.6, tick_length = 0.3, gap = 0.3, line_height = 1.3;
static const double title_size = 1.15, legend_bar = 0.75, legend_gap = 1, compass_radius = 1.4;
static const double breathing_room = 0.35; /* between a scene and its panel's sides */

enum { USUAL_TICKS = 8, RAMP_STEPS = 128 };

struct margins {
    double left, right, bottom, top;
};

static struct sheet new_sheet(const struct settings *settings)
{
    double scale = sqrt(settings->size[0] / usual_width * settings->size[1] / usual_height);
    double narrow = pc_min(settings->size[0], settings->size[1]) / 20.0;
    return (struct sheet){.width = settings->size[0],
                          .height = settings->size[1],
                          .em = pc_max(pc_min(usual_em * scale, narrow), least_em)};
}

static struct margins plain_margins(const struct settings *settings)
{
    double side = settings->bare && !settings->title ? 0 : border;
    return (struct margins){side, side, side, side + (settings->title ? 1.8 : 0)};
}

/* The pixels that the margins leave, or a few if they leave none. */
static struct vec2 room_within(const struct sheet *sheet, struct margins margins)
{
    return (struct vec2){
        floor(pc_max(sheet->width - (margins.left + margins.right) * sheet->em, 2 * sheet->em)),
        floor(pc_max(sheet->height - (margins.bottom + margins.top) * sheet->em, 2 * sheet->em))};
}

static void place_panel(struct sheet *sheet, struct margins margins, struct vec2 size)
{
    struct vec2 spare = vec2_sub(room_within(sheet, margins), size);
    sheet->panel = (struct panel){
        (int)pc_min(margins.left * sheet->em + spare.x / 2, sheet->width - size.x),
        (int)pc_min(margins.bottom * sheet->em + spare.y / 2, sheet->height - size.y), (int)size.x,
        (int)size.y};
}

/* A label that shrinks until it is no longer than so many pixels. */
static struct mark *add_fitted_label(struct sheet *sheet, struct vec2 at, const char *text,
                                     double size, double longest)
{
    struct mark *label = add_label(sheet, at, MIDDLE, text);
    label->size = pc_min(size * sheet->em, longest / pc_max(text_width(text), 1));
    return label;
}

static void add_title(struct sheet *sheet, const char *title)
{
    if (title)
        add_fitted_label(
            sheet, (struct vec2){sheet->width / 2.0, sheet->height - (border + 0.6) * sheet->em},
            title, title_size, sheet->width - 2 * border * sheet->em);
}

static void add_outline(struct sheet *sheet, struct vec2 low, struct vec2 high)
{
    add_stroke(sheet, low, (struct vec2){high.x, low.y});
    add_stroke(sheet, low, (struct vec2){low.x, high.y});
    add_stroke(sheet, (struct vec2){high.x, low.y}, high);
    add_stroke(sheet, (struct vec2){low.x, high.y}, high);
}

/* As many ticks as have room for their labels, along so many pixels. */
static struct ticks fit_ticks(struct scale scale, double pixels, double em, bool is_level)
{
    for (int most = USUAL_TICKS;; most--) {
        struct ticks ticks = choose_ticks(scale, most);
        double needed = ((is_level ? ticks.widest : 1) + 1) * em;
        if (most == 2 || ticks.count < 2 || (ticks.shares[1] - ticks.shares[0]) * pixels >= needed)
            return ticks;
    }
}

/* Ticks up a line of pixels, on its left (side -1) or right (side 1). */
static void add_upright_ticks(struct sheet *sheet, const struct ticks *ticks, struct vec2 foot,
                              double height, int side)
{
    for (int i = 0; i < ticks->count; i++) {
        double y = foot.y + ticks->shares[i] * height, em = side * sheet->em;
        add_stroke(sheet, (struct vec2){foot.x, y}, (struct vec2){foot.x + tick_length * em, y});
        add_label(sheet, (struct vec2){foot.x + (tick_length + gap) * em, y},
                  side < 0 ? END : START, ticks->labels[i]);
    }
}

static void make_room_for_axes(struct margins *margins, struct scale x, struct scale y)
{
    margins->left += tick_length + 2 * gap + choose_ticks(y, USUAL_TICKS).widest + line_height;
    margins->bottom += tick_length + gap + 2 * line_height;
    margins->right += choose_ticks(x, USUAL_TICKS).widest / 2;
}

static void add_axes(struct sheet *sheet, struct scale x, const char *x_name, struct scale y,
                     const char *y_name)
{
    double em = sheet->em, width = sheet->panel.width, height = sheet->panel.height;
    struct vec2 low = {sheet->panel.left, sheet->panel.bottom};
    add_outline(sheet, low, vec2_add(low, (struct vec2){width, height}));

    struct ticks ticks = fit_ticks(x, width, em, true);
    double labels = low.y - (tick_length + gap + FONT_CAPITAL / 2) * em;
    for (int i = 0; i < ticks.count; i++) {
        double at = low.x + ticks.shares[i] * width;
        add_stroke(sheet, (struct vec2){at, low.y}, (struct vec2){at, low.y - tick_length * em});
        add_label(sheet, (struct vec2){at, labels}, MIDDLE, ticks.labels[i]);
    }
    add_fitted_label(sheet, (struct vec2){low.x + width / 2, labels - (line_height + 0.1) * em},
                     x_name, 1, width);

    ticks = fit_ticks(y, height, em, false);
    add_upright_ticks(sheet, &ticks, low, height, -1);
    struct vec2 middle = {low.x - (tick_length + 2 * gap + ticks.widest + 0.7) * em,
                          low.y + height / 2};
    add_fitted_label(sheet, middle, y_name, 1, height)->is_upright = y_name[1] != '\0';
}

static double legend_width(const struct legend *legend)
{
    if (legend->has_classes)
        return legend_gap + pc_max(legend_bar + gap + text_width("none"), text_width(legend->name));
    return legend_gap + legend_bar + tick_length + 2 * gap +
           choose_ticks(legend->extent.scale, USUAL_TICKS).widest + line_height;
}

static double legend_height(const struct legend *legend)
{
    struct scale scale = legend->extent.scale;
    return legend->has_classes ? (scale.high - scale.low + 2) * line_height : 14;
}

static void add_classes(struct sheet *sheet, const struct legend *legend, struct vec2 at,
                        double height)
{
    double em = sheet->em, step = height / legend_height(legend) * line_height;
    at.y += height - step / 2;
    add_label(sheet, at, START, legend->name);
    for (int number = (int)legend->extent.scale.low; number <= legend->extent.scale.high;
         number++) {
        char text[TICK_BYTES] = "none";
        if (number >= 0)
            snprintf(text, sizeof text, "%d", number);
        at.y -= step;
        add_block(sheet, (struct vec2){at.x, at.y - legend_bar / 2 * em},
                  (struct vec2){at.x + legend_bar * em, at.y + legend_bar / 2 * em},
                  colour_of_class(number));
        add_label(sheet, (struct vec2){at.x + (legend_bar + gap) * em, at.y}, START, text);
    }
}

/* A chevron past the bar's end says that values go on beyond it. */
static void add_chevron(struct sheet *sheet, struct vec2 end, int direction)
{
    double width = legend_bar * sheet->em, rise = direction * width;
    struct vec2 tip = {end.x + width / 2, end.y + 0.8 * rise};
    add_stroke(sheet, (struct vec2){end.x, end.y + 0.3 * rise}, tip);
    add_stroke(sheet, (struct vec2){end.x + width, end.y + 0.3 * rise}, tip);
}

static void add_ramp(struct sheet *sheet, const struct legend *legend, struct vec2 low,
                     double height)
{
    double em = sheet->em, right = low.x + legend_bar * em;
    low.y += legend_bar * em;
    height -= 2 * legend_bar * em;
    for (int i = 0; i < RAMP_STEPS; i++)
        add_block(sheet, (struct vec2){low.x, low.y + height * i / RAMP_STEPS},
                  (struct vec2){right, low.y + height * (i + 1) / RAMP_STEPS},
                  ramp_colour((i + 0.5) / RAMP_STEPS));
    add_outline(sheet, low, (struct vec2){right, low.y + height});
    if (legend->extent.has_lower)
        add_chevron(sheet, low, -1);
    if (legend->extent.has_higher)
        add_chevron(sheet, (struct vec2){low.x, low.y + height}, 1);
    struct ticks ticks = fit_ticks(legend->extent.scale, height, em, false);
    add_upright_ticks(sheet, &ticks, (struct vec2){right, low.y}, height, 1);
    struct vec2 middle = {right + (tick_length + 2 * gap + ticks.widest + 0.6) * em,
                          low.y + height / 2};
    add_fitted_label(sheet, middle, legend->name, 1, height)->is_upright = legend->name[1] != '\0';
}

static void add_legend(struct sheet *sheet, const struct legend *legend, double room)
{
    struct panel panel = sheet->panel;
    double height = legend_height(legend) * sheet->em;
    height = pc_min(legend->has_classes ? height : pc_max(height, 0.7 * panel.height), room);
    struct vec2 low = {round(panel.left + panel.width + legend_gap * sheet->em),
                       panel.bottom + (panel.height - height) / 2};
    (legend->has_classes ? add_classes : add_ramp)(sheet, legend, low, height);
}

/* The directions of x, y and z in the lower left corner. One that points at the viewer is left out.
 */
static void add_compass(struct sheet *sheet, const struct camera *camera)
{
    const struct vec2 seen[3] = {{camera->right.x, camera->up.x},
                                 {camera->right.y, camera->up.y},
                                 {camera->right.z, camera->up.z}};
    double em = sheet->em, middle = (border + compass_radius + 0.2) * em;
    struct vec2 hub = {middle, middle};
    for (int axis = 0; axis < 3; axis++) {
        double length = vec2_length(seen[axis]);
        if (length < 0.2)
            continue;
        double reach = (compass_radius - 0.3) * em;
        add_stroke(sheet, hub, vec2_add(hub, vec2_scale(seen[axis], reach)));
        struct vec2 tip = vec2_add(hub, vec2_scale(seen[axis], reach + 0.45 * em / length));
        tip.y += 0.08 * em; /* small letters sit below the middle of capitals */
        add_label(sheet, tip, MIDDLE, (const char *[]){"x", "y", "z"}[axis])->size *= 0.8;
    }
}

/* A round length in the lower right corner. The view is orthographic, so it holds everywhere. */
static void add_ruler(struct sheet *sheet, double pixels_per_unit)
{
    double em = sheet->em, length = round_step(sheet->width / 10.0 / pixels_per_unit);
    struct ticks ticks = choose_ticks((struct scale){.low = 0, .high = length}, 2);
    const char *text = ticks.labels[ticks.count - 1];
    double pixels = length * pixels_per_unit, y = (border + 0.6) * em;
    double middle = sheet->width - (border + gap) * em - pc_max(pixels, text_width(text) * em) / 2;
    add_stroke(sheet, (struct vec2){middle - pixels / 2, y}, (struct vec2){middle + pixels / 2, y});
    for (int side = -1; side <= 1; side += 2)
        add_stroke(sheet, (struct vec2){middle + side * pixels / 2, y - 0.18 * em},
                   (struct vec2){middle + side * pixels / 2, y + 0.18 * em});
    add_label(sheet, (struct vec2){middle, y + 0.75 * em}, MIDDLE, text)->size *= 0.9;
}

static struct scale scale_about(double middle, double width)
{
    return (struct scale){.low = middle - width / 2, .high = middle + width / 2};
}

/* Without --size, the sheet shrinks to what its contents need. */
static void crop_sheet(struct sheet *sheet, struct margins margins, struct vec2 contents)
{
    struct vec2 room = room_within(sheet, margins);
    sheet->width -= (int)pc_max(room.x - contents.x, 0);
    sheet->height -= (int)pc_max(room.y - contents.y, 0);
}

struct sheet lay_out_scene(struct scene *scene, const struct camera *camera,
                           const struct legend *legend, const struct settings *settings)
{
    struct sheet sheet = new_sheet(settings);
    struct margins margins = plain_margins(settings);
    bool has_legend = legend->name && !settings->bare;
    bool has_axes = scene->is_plane && !settings->bare;
    bool has_compass = !scene->is_plane && !settings->bare;
    if (has_axes)
        make_room_for_axes(&margins, scale_about(camera->target.x, 1.1 * camera->size.x),
                           scale_about(camera->target.y, 1.1 * camera->size.y));
    if (has_legend)
        margins.right = border + legend_width(legend);
    if (has_compass)
        margins.bottom += 2 * compass_radius;

    bool fills_panel = settings->bare && scene->line_count == 0 && scene->dot_count == 0;
    struct vec2 room = room_within(&sheet, margins);
    double padding = fills_panel ? 0 : 2 * breathing_room * sheet.em + settings->dot_size;
    padding = pc_min(padding, pc_min(room.x, room.y) / 2);
    double zoom = pc_min((room.x - padding) / camera->size.x, (room.y - padding) / camera->size.y);
    struct vec2 size = {round(camera->size.x * zoom + padding),
                        round(camera->size.y * zoom + padding)};
    if (!settings->size_given) {
        double title = settings->title ? title_size * text_width(settings->title) : 0;
        double least_width =
            pc_max(title, has_compass ? 12 : 0) + 2 * border - margins.left - margins.right;
        crop_sheet(
            &sheet, margins,
            (struct vec2){pc_max(size.x, least_width * sheet.em),
                          pc_max(size.y, has_legend ? legend_height(legend) * sheet.em : 0)});
    }
    place_panel(&sheet, margins, size);
    project_scene(scene, camera, zoom, sheet.panel.width, sheet.panel.height);
    choose_sizes(scene, sheet.em / usual_em, settings->dot_size);
    sheet.scene = scene;

    add_title(&sheet, settings->title);
    if (has_axes)
        add_axes(&sheet, scale_about(camera->target.x, size.x / zoom), "s",
                 scale_about(camera->target.y, size.y / zoom), "t");
    if (has_legend)
        add_legend(&sheet, legend, room_within(&sheet, margins).y);
    if (has_compass) {
        add_compass(&sheet, camera);
        add_ruler(&sheet, zoom);
    }
    return sheet;
}

static void add_bars(struct sheet *sheet, const struct histogram *histogram, struct scale counts)
{
    struct panel panel = sheet->panel;
    double width = (double)panel.width / histogram->bins, space = width >= 8 ? 1 : 0;
    for (int bin = 0; bin < histogram->bins; bin++) {
        /* However few, values show above the axis. */
        double height =
            pc_max(share_of(counts, histogram->counts[bin]) * panel.height, 0.08 * sheet->em);
        if (histogram->counts[bin])
            add_block(sheet, (struct vec2){panel.left + bin * width + space, panel.bottom},
                      (struct vec2){panel.left + (bin + 1) * width - space, panel.bottom + height},
                      BAR_COLOUR);
    }
}

struct sheet lay_out_histogram(const struct histogram *histogram, const struct settings *settings)
{
    static const char *const carriers[] = {
        [OF_POINTS] = "points", [OF_TRIANGLES] = "triangles", [OF_LINKS] = "links"};
    struct sheet sheet = new_sheet(settings);
    if (!settings->size_given)
        sheet.height = sheet.width * 5 / 8;
    struct margins margins = {border, border, border, plain_margins(settings).top + line_height};
    struct scale counts = {.high = 1.05 * pc_max(histogram->highest, 1), .is_whole = true};
    make_room_for_axes(&margins, histogram->scale, counts);
    place_panel(&sheet, margins, room_within(&sheet, margins));
    add_title(&sheet, settings->title);
    add_bars(&sheet, histogram, counts);
    add_axes(&sheet, histogram->scale, settings->histogram, counts, carriers[histogram->carrier]);

    char summary[96];
    int used = snprintf(summary, sizeof summary, "mean %.4g", histogram->mean);
    if (histogram->left_out)
        snprintf(summary + used, sizeof summary - (size_t)used, "; %d off the scale",
                 histogram->left_out);
    struct panel panel = sheet.panel;
    struct vec2 corner = {panel.left + panel.width, panel.bottom + panel.height + 0.75 * sheet.em};
    if (!settings->bare)
        add_fitted_label(&sheet, corner, summary, 0.9, panel.width)->anchor = END;
    return sheet;
}
