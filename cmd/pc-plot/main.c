/* pc-plot: draws whatever a stream holds, as PNG or SVG. */
#include "layout.h"
#include "normals.h"

#include "output.h"
#include "path.h"
#include "pctools.h"

#include <float.h>
#include <strings.h>
#include <unistd.h>

enum format { PNG, SVG };
enum { SMALLEST_SIZE = 200, LARGEST_SIZE = 6000 };

struct options {
    struct pc_options common;
    struct settings settings;
    int format;
};

static unsigned parse_layers(const char *list)
{
    static const char *const names[] = {"points", "links",   "mesh",   "edges", "boundary",
                                        "strips", "patches", "curves", NULL};
    unsigned layers = 0;
    for (const char *word = list; word;) {
        size_t length = strcspn(word, ",");
        int i = 0;
        while (names[i] && (strlen(names[i]) != length || strncmp(word, names[i], length) != 0))
            i++;
        if (!names[i])
            pc_fail(
                PC_EXIT_USAGE,
                "--show takes some of points, links, mesh, edges, boundary, strips, patches and "
                "curves, not \"%.*s\"",
                (int)length, word);
        layers |= 1U << i;
        word = word[length] ? word + length + 1 : NULL;
    }
    return layers;
}

static enum format format_of(const char *path)
{
    const char *extension = path ? pc_extension(path) : "";
    if (strcasecmp(extension, "svg") == 0)
        return SVG;
    if (*extension && strcasecmp(extension, "png") != 0)
        pc_fail(PC_EXIT_USAGE, "%s: pictures are .png or .svg; change the name, or give --format",
                path);
    return PNG;
}

static void check_options(const struct options *options)
{
    const struct settings *settings = &options->settings;
    double low = settings->range[0], high = settings->range[1];
    if (settings->range_given && !(high - low > 1e-12 * fabs(high) + 1e-300))
        pc_fail(PC_EXIT_USAGE, "--range takes a lower and a higher value, not %g,%g", low, high);
    if (settings->range_given && settings->logarithmic && low <= 0)
        pc_fail(PC_EXIT_USAGE, "with --log, --range must start above 0, not at %g", low);
    if ((settings->range_given || settings->logarithmic) && !settings->colour &&
        !settings->histogram)
        pc_fail(PC_EXIT_USAGE, "--range and --log need a quantity; give --colour or --histogram");
    if (options->format == PNG && !options->common.output && isatty(STDOUT_FILENO))
        pc_fail(PC_EXIT_USAGE, "a terminal cannot show PNG; name a file with -o");
}

static struct options parse_options(int argc, char **argv)
{
    static const char *const formats[] = {"png", "svg", NULL};
    static const char *const views[] = {"auto", "3d", "st", "x", "-x", "y", "-y", "z", "-z", NULL};
    struct options options = {.format = -1,
                              .settings = {.zoom = 1,
                                           .focus = -1,
                                           .pattern = PC_NO_PATTERN,
                                           .repeats = PC_DEFAULT_REPEATS,
                                           .size = {1600, 1200}}};
    struct settings *set = &options.settings;
    const char *layers = NULL;
    const struct pc_option table[] = {
        {"show", 's', "points,links,mesh,edges,boundary,strips,patches,curves",
         "what to draw (default: what the last stage made)", .text = &layers},
        {"view", 0, NULL, "space, the s,t plane, or from an axis", .choice = &set->view,
         .choices = views},
        {"turn", 0, "RIGHT,UP", "move the viewpoint by these degrees", .real = set->turn,
         .length = 2, .min = -360, .max = 360},
        {"roll", 0, "DEGREES", "turn the picture anticlockwise", .real = &set->roll, .min = -360,
         .max = 360},
        {"zoom", 0, "FACTOR", "look closer", .real = &set->zoom, .min = 1, .max = 1e9},
        {"focus", 0, "I", "put point I in the middle", .integer = &set->focus,
         .max = PC_MOST_POINTS},
        {"colour", 'c', "NAME", "by a property, or rgb, none, index, area, angle, symmetry",
         .text = &set->colour},
        {"color", 0, "NAME", "the same", .text = &set->colour},
        {"histogram", 0, "NAME", "draw that quantity's histogram instead", .text = &set->histogram},
        {"range", 0, "LOW,HIGH", "the values at the scale's ends", .real = set->range, .length = 2,
         .min = -1e300, .max = 1e300, .given = &set->range_given},
        {"log", 0, NULL, "use a logarithmic scale", .flag = &set->logarithmic},
        {"bins", 0, "N", "the histogram's bins", .integer = &set->bins, .min = 1, .max = MOST_BINS},
        {"texture", 't', NULL, "lay a pattern over the surface by s,t", .choice = &set->pattern,
         .choices = pc_pattern_names},
        {"repeats", 0, "N", "the pattern's cells along the longer side (default: 32)",
         .integer = &set->repeats, .min = 1, .max = PC_MOST_REPEATS},
        {"dot-size", 0, "PIXELS", "the width of a point", .real = &set->dot_size, .min = 0.5,
         .max = 50},
        {"title", 0, "TEXT", "a line above the picture", .text = &set->title},
        {"bare", 0, NULL, "leave out axes, scale and legend", .flag = &set->bare},
        {"size", 0, "W,H", "in pixels (default: cropped to fit in 1600,1200)", .integer = set->size,
         .length = 2, .min = SMALLEST_SIZE, .max = LARGEST_SIZE, .given = &set->size_given},
        {"format", 'f', NULL, "default: by the extension of -o, else png",
         .choice = &options.format, .choices = formats},
        {0}};
    const struct pc_tool tool = {.name = "pc-plot",
                                 .summary = "Draw any stage of a pipeline, as PNG or SVG.",
                                 .options = table,
                                 .writes_no_stream = true};
    options.common = pc_parse_options(argc, argv, &tool);
    set->layers = parse_layers(layers);
    if (options.format < 0)
        options.format = (int)format_of(options.common.output);
    check_options(&options);
    return options;
}

static void write_sheet(struct sheet sheet, const struct options *options)
{
    pc_progress("drawing");
    FILE *out = pc_open_output(options->common.output);
    (options->format == SVG ? write_svg : write_png)(out, &sheet);
    pc_close_output(out);
    free_sheet(&sheet);
}

static void plot_histogram(struct pc_stream *stream, const struct options *options)
{
    const struct settings *settings = &options->settings;
    struct histogram histogram =
        count_values(require_quantity(stream, settings->histogram), settings);
    write_sheet(lay_out_histogram(&histogram, settings), options);
}

static void plot_scene(struct pc_stream *stream, const struct options *options)
{
    const struct settings *settings = &options->settings;
    pc_progress("composing");
    struct subject subject = choose_subject(stream, settings);
    struct scene scene = build_scene(subject, settings);
    struct legend legend = colour_scene(&scene, subject, settings);
    find_normals(&scene);
    struct camera camera = aim_camera(&scene, settings);
    write_sheet(lay_out_scene(&scene, &camera, &legend, settings), options);
    free_scene(&scene);
    pc_free_stream(subject.surface);
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_stream *stream = pc_read(options.common.input);
    (options.settings.histogram ? plot_histogram : plot_scene)(stream, &options);
    pc_free_stream(stream);
    pc_note("done");
    return PC_DONE;
}
