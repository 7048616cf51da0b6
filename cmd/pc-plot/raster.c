#include "raster.h"

#include "style.h"

#include "alloc.h"

#include <omp.h>

/* Past this many pixels, four samples for each are as good as nine, and save memory. */
enum { MANY_PIXELS = 6000000, MOST_FINENESS = 3 };

/* In spacings. A footprint of this radius leaves few gaps among random points, and one that is only
 * there to hide things sits this far behind its point. */
static const double footprint_radius = 1.5, footprint_setback = 2;
static const double solid_growth = 1.2; /* where gaps would show as pinholes */

/* The steepest that a footprint leans; and how it falls away from its middle, so that of several in
 * one surface the nearest point's is seen. */
static const double steepest_lean = 4, cone_slope = 1;

enum rule {
    NEAREST_WINS,
    COVERS_SURFACES, /* wins over any surface; among lines and dots the nearest still does */
    STAINS           /* wins, but leaves the depth as it was */
};

/* The rows that one thread draws. Coordinates are in samples, with a sample at each integer. */
struct band {
    const struct raster *raster;
    int bottom, top; /* top is past the end */
    enum rule rule;
};

struct span {
    int first, end;
};

/* The integers from `from` up to but without `to`, within limits. */
static struct span span_of(double from, double to, int first, int end)
{
    from = pc_min(pc_max(from, first), end);
    to = pc_min(pc_max(to, first), end);
    return (struct span){(int)from + ((int)from < from), (int)to + ((int)to < to)};
}

static struct vec3 in_samples(struct band band, struct vec3 pixel)
{
    return vec3_sub(vec3_scale(pixel, band.raster->fineness), (struct vec3){0.5, 0.5, 0});
}

static void offer(struct band band, int x, int y, double depth, int thing)
{
    struct sample *sample = band.raster->samples + (int64_t)y * band.raster->width + x;
    if (band.rule == STAINS)
        sample->thing = thing;
    else if ((float)depth >= sample->depth ||
             (band.rule == COVERS_SURFACES && sample->thing < band.raster->first_line))
        *sample = (struct sample){(float)depth, thing};
}

/* The point of a rising edge at some height. Both its triangles get the same, so no gaps open. */
static struct vec3 at_height(struct vec3 low, struct vec3 high, double y)
{
    return vec3_add(low, vec3_scale(vec3_sub(high, low), (y - low.y) / (high.y - low.y)));
}

static void order_by_height(struct vec3 *a, struct vec3 *b)
{
    struct vec3 low = a->y <= b->y ? *a : *b, high = a->y <= b->y ? *b : *a;
    *a = low;
    *b = high;
}

static void draw_triangle(struct band band, struct vec3 a, struct vec3 b, struct vec3 c, int thing)
{
    order_by_height(&a, &b);
    order_by_height(&b, &c);
    order_by_height(&a, &b);
    struct span rows = span_of(a.y, c.y, band.bottom, band.top);
    for (int y = rows.first; y < rows.end; y++) {
        struct vec3 p = at_height(a, c, y), q = y < b.y ? at_height(a, b, y) : at_height(b, c, y);
        struct span row = span_of(pc_min(p.x, q.x), pc_max(p.x, q.x), 0, band.raster->width);
        double slope = row.first < row.end ? (q.z - p.z) / (q.x - p.x) : 0;
        for (int x = row.first; x < row.end; x++)
            offer(band, x, y, p.z + slope * (x - p.x), thing);
    }
}

static void draw_line(struct band band, struct vec3 a, struct vec3 b, double radius, int thing)
{
    order_by_height(&a, &b);
    struct vec2 along = {b.x - a.x, b.y - a.y};
    double length2 = vec2_dot(along, along), inverse = length2 > 0 ? 1 / length2 : 0;
    struct span rows = span_of(a.y - radius, b.y + radius, band.bottom, band.top);
    for (int y = rows.first; y < rows.end; y++) {
        double from = y - radius <= a.y ? a.x : at_height(a, b, y - radius).x;
        double to = y + radius >= b.y ? b.x : at_height(a, b, y + radius).x;
        struct span row =
            span_of(pc_min(from, to) - radius, pc_max(from, to) + radius, 0, band.raster->width);
        for (int x = row.first; x < row.end; x++) {
            struct vec2 offset = {x - a.x, y - a.y};
            double share = pc_min(pc_max(vec2_dot(offset, along) * inverse, 0), 1);
            offset = vec2_sub(offset, vec2_scale(along, share));
            if (vec2_dot(offset, offset) <= radius * radius)
                offer(band, x, y, a.z + share * (b.z - a.z), thing);
        }
    }
}

/* A disc that leans away from the screen, and whose depth also falls with the square of the
 * distance from its middle. */
static void draw_disc(struct band band, struct vec3 centre, double radius, struct vec2 lean,
                      double fall, int thing)
{
    /* Each row is where dx^2 + dy^2 + (lean . d)^2 <= radius^2. */
    double across = 1 + lean.x * lean.x, squash = across + lean.y * lean.y;
    double height = radius * sqrt(across / squash), shear = -lean.x * lean.y / across;
    struct span rows = span_of(centre.y - height, centre.y + height, band.bottom, band.top);
    for (int y = rows.first; y < rows.end; y++) {
        double dy = y - centre.y, middle = centre.x + shear * dy;
        double half = sqrt(pc_max(radius * radius * across - dy * dy * squash, 0)) / across;
        double base = centre.z + dy * (lean.y - fall * dy);
        struct span row = span_of(middle - half, middle + half, 0, band.raster->width);
        for (int x = row.first; x < row.end; x++) {
            double dx = x - centre.x;
            offer(band, x, y, base + dx * (lean.x - fall * dx), thing);
        }
    }
}

static void draw_footprint(struct band band, const struct scene *scene, int i)
{
    struct footprint footprint = scene->footprints[i];
    double spacing = footprint.spacing * band.raster->fineness;
    struct vec3 centre = in_samples(band, scene->at[footprint.vertex]);
    struct vec3 normal = scene->normals[footprint.vertex];
    double tilt = copysign(pc_max(fabs(normal.z), 1 / steepest_lean), normal.z);
    double typical = scene->spacing * band.raster->fineness;
    if (scene->is_solid)
        spacing = solid_growth * pc_max(spacing, typical);
    else
        centre.z -= footprint_setback * spacing;
    draw_disc(band, centre, pc_max(footprint_radius * spacing, 1),
              (struct vec2){-normal.x / tilt, -normal.y / tilt}, cone_slope / pc_max(typical, 1),
              scene->is_solid ? band.raster->first_footprint + i : NOTHING);
}

/* Lines and dots lie in a surface, and are lifted by a few widths so that it does not cut them. */
static struct vec3 lifted(struct band band, const struct scene *scene, int vertex, double radius)
{
    struct vec3 point = in_samples(band, scene->at[vertex]);
    double roughness = scene->is_solid ? scene->spacing * band.raster->fineness : 0;
    point.z += 3 * (radius + roughness);
    return point;
}

static void draw_surface(struct band band, const struct scene *scene)
{
    for (int f = 0; f < scene->triangles.count; f++) {
        const int *at = scene->triangles.corners + 3 * f;
        draw_triangle(band, in_samples(band, scene->at[at[0]]), in_samples(band, scene->at[at[1]]),
                      in_samples(band, scene->at[at[2]]), 1 + f);
    }
    bool hides_nothing = scene->is_wire || scene->is_plane;
    for (int i = 0; (scene->is_solid || !hides_nothing) && i < scene->footprint_count; i++)
        draw_footprint(band, scene, i);
}

static void draw_lines(struct band band, const struct scene *scene)
{
    int fineness = band.raster->fineness;
    double over_dots = (scene->dot_radius + 1) * fineness;
    for (int i = 0; i < scene->line_count; i++) {
        struct line line = scene->lines[i];
        double radius = line_width(scene, line) / 2 * fineness;
        band.rule = line.pen == GHOST_PEN ? STAINS : NEAREST_WINS;
        double lift = line.pen == BORDER_PEN ? pc_max(radius, over_dots) : radius;
        draw_line(band, lifted(band, scene, line.from, lift), lifted(band, scene, line.to, lift),
                  radius, band.raster->first_line + i);
    }
}

const struct sample *sample_at(const struct raster *raster, struct vec3 pixel)
{
    double x = pixel.x * raster->fineness, y = pixel.y * raster->fineness;
    if (!(x >= 0 && x < raster->width && y >= 0 && y < raster->height))
        return NULL;
    return raster->samples + (int64_t)y * raster->width + (int)x;
}

/* A dot is drawn whole if the surfaces leave its middle in view, and else not at all. */
static bool dot_shows(struct band band, const struct scene *scene, struct dot dot)
{
    if (scene->is_solid && dot.kind == PLAIN_DOT)
        return false;
    const struct sample *sample = sample_at(band.raster, scene->at[dot.vertex]);
    double radius = dot_radius(scene, dot) * band.raster->fineness;
    return sample && lifted(band, scene, dot.vertex, radius).z >= sample->depth;
}

static void draw_dots(struct band band, const struct scene *scene, const bool *shows)
{
    band.rule = COVERS_SURFACES;
    for (int i = 0; i < scene->dot_count; i++) {
        double radius = dot_radius(scene, scene->dots[i]) * band.raster->fineness;
        if (shows[i])
            draw_disc(band, lifted(band, scene, scene->dots[i].vertex, radius), radius,
                      (struct vec2){0}, 0, band.raster->first_dot + i);
    }
}

static void draw_scene(const struct raster *raster, const struct scene *scene)
{
    bool *shows = pc_alloc(scene->dot_count, sizeof *shows);
#pragma omp parallel
    {
        int thread = omp_get_thread_num(), threads = omp_get_num_threads();
        struct band band = {raster, raster->height * thread / threads,
                            raster->height * (thread + 1) / threads, NEAREST_WINS};
        int64_t width = raster->width;
        for (int64_t i = band.bottom * width; i < band.top * width; i++)
            raster->samples[i] = (struct sample){-INFINITY, NOTHING};
        draw_surface(band, scene);
#pragma omp barrier
#pragma omp for
        for (int i = 0; i < scene->dot_count; i++)
            shows[i] = dot_shows(band, scene, scene->dots[i]);
        draw_lines(band, scene);
        draw_dots(band, scene, shows);
    }
    free(shows);
}

struct raster rasterize(const struct scene *scene, int width, int height)
{
    int fineness = width * height > MANY_PIXELS ? MOST_FINENESS - 1 : MOST_FINENESS;
    struct raster raster = {
        .width = width * fineness, .height = height * fineness, .fineness = fineness};
    raster.first_line = 1 + scene->triangles.count;
    raster.first_dot = raster.first_line + scene->line_count;
    raster.first_footprint = raster.first_dot + scene->dot_count;
    raster.samples = pc_alloc((int64_t)raster.width * raster.height, sizeof *raster.samples);
    draw_scene(&raster, scene);
    return raster;
}

static struct pc_colour shade(const struct scene *scene, const struct raster *raster, int thing,
                              struct vec2 at)
{
    if (thing == NOTHING)
        return WHITE;
    if (thing < raster->first_line)
        return shade_triangle(scene, thing - 1, at, true);
    if (thing < raster->first_dot)
        return shade_line(scene, scene->lines[thing - raster->first_line]);
    if (thing < raster->first_footprint)
        return shade_dot(scene, scene->dots[thing - raster->first_dot]);
    return shade_dot(
        scene, (struct dot){scene->footprints[thing - raster->first_footprint].vertex, PLAIN_DOT});
}

/* Shades each thing in the pixel once, at the middle of its samples there. */
static struct pc_colour develop_pixel(const struct scene *scene, const struct raster *raster,
                                      int column, int row)
{
    struct share {
        int thing, count, x, y;
    } seen[MOST_FINENESS * MOST_FINENESS];
    int fineness = raster->fineness, count = 0;
    for (int y = row * fineness; y < (row + 1) * fineness; y++)
        for (int x = column * fineness; x < (column + 1) * fineness; x++) {
            int thing = raster->samples[(int64_t)y * raster->width + x].thing, k = 0;
            while (k < count && seen[k].thing != thing)
                k++;
            if (k == count)
                seen[count++] = (struct share){.thing = thing};
            seen[k].count++;
            seen[k].x += x;
            seen[k].y += y;
        }
    int total = fineness * fineness, red = total / 2, green = red, blue = red;
    for (int k = 0; k < count; k++) {
        struct vec2 at = {((double)seen[k].x / seen[k].count + 0.5) / fineness,
                          ((double)seen[k].y / seen[k].count + 0.5) / fineness};
        struct pc_colour colour = shade(scene, raster, seen[k].thing, at);
        red += seen[k].count * colour.red;
        green += seen[k].count * colour.green;
        blue += seen[k].count * colour.blue;
    }
    return (struct pc_colour){(uint8_t)(red / total), (uint8_t)(green / total),
                              (uint8_t)(blue / total)};
}

void develop(struct pc_image image, int left, int bottom, const struct scene *scene,
             const struct raster *raster)
{
#pragma omp parallel for schedule(dynamic, 8)
    for (int row = 0; row < raster->height / raster->fineness; row++) {
        struct pc_colour *to =
            image.pixels + (image.height - 1 - bottom - row) * image.width + left;
        for (int column = 0; column < raster->width / raster->fineness; column++)
            to[column] = develop_pixel(scene, raster, column, row);
    }
}
