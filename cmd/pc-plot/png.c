/* A sheet as PNG. Strokes and letters are antialiased by each pixel's distance from them. */
#include "font.h"
#include "raster.h"
#include "sheet.h"
#include "style.h"

#include "alloc.h"
#include "output.h"
#include "report.h"

#include <string.h>

/* Collects ink before it is laid down, so that strokes do not darken where they overlap. */
struct stencil {
    struct pc_image image;
    uint8_t *cover;
    const struct mark *mark;
};

static int within(double value, int limit)
{
    return (int)pc_min(pc_max(value, 0), limit);
}

static int64_t pixel_at(struct pc_image image, int x, int y)
{
    return (int64_t)(image.height - 1 - y) * image.width + x;
}

static void cut_stroke(struct stencil *stencil, struct vec2 from, struct vec2 to, double width)
{
    struct pc_image image = stencil->image;
    struct vec2 along = vec2_sub(to, from);
    double reach = width / 2 + 0.5, length2 = pc_max(vec2_dot(along, along), 1e-12);
    int right = within(pc_max(from.x, to.x) + reach + 1, image.width);
    int top = within(pc_max(from.y, to.y) + reach + 1, image.height);
    for (int y = within(pc_min(from.y, to.y) - reach, image.height); y < top; y++)
        for (int x = within(pc_min(from.x, to.x) - reach, image.width); x < right; x++) {
            struct vec2 offset = vec2_sub((struct vec2){x + 0.5, y + 0.5}, from);
            double share = pc_min(pc_max(vec2_dot(offset, along) / length2, 0), 1);
            double distance = vec2_length(vec2_sub(offset, vec2_scale(along, share)));
            uint8_t *cover = stencil->cover + pixel_at(image, x, y);
            *cover = (uint8_t)pc_max(within(UINT8_MAX * (reach - distance), UINT8_MAX), *cover);
        }
}

static struct vec2 place_on_sheet(const struct mark *label, struct vec2 ems)
{
    double along = (ems.x - text_width(label->text) * (int)label->anchor / 2) * label->size;
    double across = (ems.y - FONT_CAPITAL / 2) * label->size;
    return vec2_add(label->from, label->is_upright ? (struct vec2){-across, along}
                                                   : (struct vec2){along, across});
}

static void cut_letter_stroke(void *context, struct vec2 from, struct vec2 to)
{
    struct stencil *stencil = context;
    const struct mark *label = stencil->mark;
    cut_stroke(stencil, place_on_sheet(label, from), place_on_sheet(label, to),
               FONT_STROKE * label->size);
}

static void fill_block(struct pc_image image, const struct mark *block)
{
    for (int y = within(block->from.y, image.height); y < within(block->to.y, image.height); y++)
        for (int x = within(block->from.x, image.width); x < within(block->to.x, image.width); x++)
            image.pixels[pixel_at(image, x, y)] = block->colour;
}

static void draw_marks(struct pc_image image, const struct sheet *sheet)
{
    int count = image.width * image.height;
    struct stencil stencil = {.image = image, .cover = pc_alloc_zeroed(count, 1)};
    for (int i = 0; i < sheet->mark_count; i++) {
        const struct mark *mark = stencil.mark = &sheet->marks[i];
        if (mark->kind == BLOCK)
            fill_block(image, mark);
        else if (mark->kind == STROKE)
            cut_stroke(&stencil, mark->from, mark->to, mark->size);
        else
            trace_text(mark->text, cut_letter_stroke, &stencil);
        if (mark->kind == LABEL && !font_covers(mark->text))
            pc_warn("PNG has ASCII letters only, so \"%s\" shows question marks; write SVG",
                    mark->text);
    }
    for (int i = 0; i < count; i++)
        if (stencil.cover[i])
            image.pixels[i] = mix(image.pixels[i], INK, (double)stencil.cover[i] / UINT8_MAX);
    free(stencil.cover);
}

void write_png(FILE *out, const struct sheet *sheet)
{
    struct pc_image image = {.width = sheet->width, .height = sheet->height};
    image.pixels = pc_alloc(image.width * image.height, sizeof *image.pixels);
    memset(image.pixels, UINT8_MAX, (size_t)(image.width * image.height) * sizeof *image.pixels);
    if (sheet->scene) {
        struct raster raster = rasterize(sheet->scene, sheet->panel.width, sheet->panel.height);
        pc_progress("shading");
        develop(image, sheet->panel.left, sheet->panel.bottom, sheet->scene, &raster);
        free(raster.samples);
    }
    draw_marks(image, sheet);
    pc_progress("writing");
    struct pc_bytes bytes = pc_encode_png(image);
    pc_put(out, bytes.at, bytes.size);
    free(bytes.at);
    free(image.pixels);
}
