/* Lengths here are in ems unless they are called pixels. */
#include "layout.h"

#include "font.h"
#include "guides.h"
#include "style.h"

/* At the usual size, labels are of 10 points when the picture is printed 16 cm wide. */
static const double usual_width = 1600, usual_height = 1200, usual_em = 35, least_em = 9;

static const double title_size = 1.15, title_room = 1.8;
static const double breathing_room = 0.35;  /* between a scene and its panel's sides */
static const double compass_and_ruler = 12; /* the width that they need together */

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
    double side = settings->bare && !settings->title ? 0 : BORDER;
    return (struct margins){side, side, side, side + (settings->title ? title_room : 0)};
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

static void add_title(struct sheet *sheet, const char *title)
{
    if (title)
        add_fitted_label(
            sheet, (struct vec2){sheet->width / 2.0, sheet->height - (BORDER + 0.6) * sheet->em},
            title, title_size, sheet->width - 2 * BORDER * sheet->em);
}

static struct scale scale_about(double middle, double width)
{
    return (struct scale){.low = middle - width / 2, .high = middle + width / 2};
}

static struct margins scene_margins(bool is_plane, const struct camera *camera,
                                    const struct legend *legend, const struct settings *settings)
{
    static const double with_padding = 1.1; /* the axes' ranges are not final yet */
    struct margins margins = plain_margins(settings);
    if (settings->bare)
        return margins;
    if (is_plane)
        make_room_for_axes(&margins, scale_about(camera->target.x, with_padding * camera->size.x),
                           scale_about(camera->target.y, with_padding * camera->size.y));
    else
        margins.bottom += 2 * COMPASS_RADIUS + breathing_room;
    if (legend->name)
        margins.right = BORDER + legend_width(legend);
    return margins;
}

/* Shrinks the sheet to what a panel of that many pixels, the title and the guides need. */
static void crop_sheet(struct sheet *sheet, struct margins margins, struct vec2 panel,
                       const struct legend *legend, const struct settings *settings)
{
    double width = settings->title ? title_size * text_width(settings->title) : 0;
    width = pc_max(width, settings->bare ? 0 : compass_and_ruler);
    width += 2 * BORDER - margins.left - margins.right;
    double height = legend->name && !settings->bare ? legend_height(legend) : 0;
    struct vec2 room = room_within(sheet, margins);
    sheet->width -= (int)pc_max(room.x - pc_max(panel.x, width * sheet->em), 0);
    sheet->height -= (int)pc_max(room.y - pc_max(panel.y, height * sheet->em), 0);
}

struct sheet lay_out_scene(struct scene *scene, const struct camera *camera,
                           const struct legend *legend, const struct settings *settings)
{
    struct sheet sheet = new_sheet(settings);
    struct margins margins = scene_margins(scene->is_plane, camera, legend, settings);
    struct vec2 room = room_within(&sheet, margins);
    bool fills_panel = settings->bare && scene->line_count == 0 && scene->dot_count == 0;
    double padding = fills_panel ? 0 : 2 * breathing_room * sheet.em + settings->dot_size;
    if (!settings->bare && !scene->is_wire) /* a cloud's points may be widened */
        padding +=
            pc_min(4 * scene->spacing * pc_min(room.x / camera->size.x, room.y / camera->size.y),
                   2 * sheet.em);
    padding = pc_min(padding, pc_min(room.x, room.y) / 2);
    double zoom = pc_min((room.x - padding) / camera->size.x, (room.y - padding) / camera->size.y);
    struct vec2 size = {round(camera->size.x * zoom + padding),
                        round(camera->size.y * zoom + padding)};
    if (!settings->size_given)
        crop_sheet(&sheet, margins, size, legend, settings);
    place_panel(&sheet, margins, size);
    project_scene(scene, camera, zoom, sheet.panel.width, sheet.panel.height);
    choose_sizes(scene, sheet.em / usual_em, settings->dot_size);
    sheet.scene = scene;

    add_title(&sheet, settings->title);
    if (settings->bare)
        return sheet;
    if (legend->name)
        add_legend(&sheet, legend, room_within(&sheet, margins).y);
    if (scene->is_plane) {
        add_axes(&sheet, scale_about(camera->target.x, size.x / zoom), "s",
                 scale_about(camera->target.y, size.y / zoom), "t");
    } else {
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
    struct margins margins = {BORDER, BORDER, BORDER, plain_margins(settings).top + LINE_HEIGHT};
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
