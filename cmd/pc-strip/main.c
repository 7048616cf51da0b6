/* pc-strip: triangle strips, from points by onion peeling or from a finished mesh. */
#include "octree.h"
#include "onion.h"
#include "pctools.h"
#include "plan.h"
#include "stripify.h"
#include "unused.h"

#include <string.h>

enum method { ONION, MESH };

/* At this depth, a surface of the most points that a stream holds has one point in a cell. */
enum { DEEPEST = 16 };

/* Strips this many times as long in space as in x and y climb at 70 degrees on average: they jump
 * between sheets that lie over each other. */
static const double folded_stretch = 3;

struct options {
    struct pc_options common;
    int method, depth;
    bool uses_octree;
};

static struct options parse_options(int argc, char **argv)
{
    struct options options = {.method = ONION};
    const struct pc_option table[] = {
        {"method", 0, NULL, "peel the points, or keep the faces (default: onion)",
         .choice = &options.method, .choices = (const char *const[]){"onion", "mesh", NULL}},
        {"octree", 0, "DEPTH", "peel a bare cloud in space, leaf by leaf",
         .integer = &options.depth, .min = 0, .max = DEEPEST, .given = &options.uses_octree},
        {0}};
    const struct pc_tool tool = {
        .name = "pc-strip",
        .summary = "Makes triangle strips, from points by onion peeling or from a finished mesh.",
        .options = table};
    options.common = pc_parse_options(argc, argv, &tool);
    if (options.uses_octree && options.method == MESH)
        pc_fail(PC_EXIT_USAGE, "--octree makes new triangles and --method mesh keeps the old ones; "
                               "choose one");
    return options;
}

static struct strips strip_mesh(struct pc_stream *stream, struct pc_points points)
{
    struct pc_triangles triangles = pc_require_triangles(stream);
    const struct pc_element *face = pc_find_element(stream, "face");
    if (face && face->properties && face->properties->next)
        pc_warn("%s: strips cannot hold properties of faces, so these are dropped", stream->source);
    return stripify(triangles, points.count);
}

/* Ends the tool if there are no strips, and warns if they miss points. The texts say why. */
static void check_cover(struct pc_stream *stream, const struct strips *strips,
                        struct pc_points points, const char *why_none, const char *why_unused)
{
    if (strips->indices.count == 0)
        pc_fail(PC_EXIT_GEOMETRY, "%s: the points %s", stream->source, why_none);
    struct pc_ints unused = find_unused(strips, points, pc_ints(stream, "vertex", "part"));
    if (unused.count)
        pc_warn("%s: no triangle uses %d of the points (first: point %d); they %s", stream->source,
                (int)unused.count, unused.items[0], why_unused);
    free(unused.items);
}

static struct strips peel(struct pc_stream *stream, struct pc_points points,
                          const struct options *options)
{
    const int *parts = pc_ints(stream, "vertex", "part");
    struct strips strips;
    if (options->uses_octree) {
        strips = peel_octree(points, parts, options->depth);
        check_cover(stream, &strips, points, "span no surface; for a curve, use pc-curve",
                    "lie off the surface, and pc-clean drops such points");
    } else if (pc_doubles(stream, "vertex", "s") && pc_doubles(stream, "vertex", "t")) {
        strips = peel_parts(pc_require_parameters(stream), parts, points.count);
        check_cover(stream, &strips, points, "lie on a line in s and t; use --octree 4",
                    "share s and t with others; try another pc-weights --method, or --octree 4");
    } else {
        strips = peel_plan(points, parts);
        if (stretch_over_plan(&strips, points.at) > folded_stretch)
            pc_warn("%s is steep or folded over x and y; run it through pc-solve first, or use "
                    "--octree 4",
                    stream->source);
        check_cover(stream, &strips, points,
                    "lie on a line in x and y; for an upright surface, use --octree 4",
                    "share x and y with others; for an upright surface, use --octree 4");
    }
    return strips;
}

static void add_tristrips(struct pc_stream *stream, struct pc_ints indices)
{
    struct pc_property *list = pc_add_list(pc_add_element(stream, "tristrips", 1), "vertex_indices",
                                           PC_INT32, PC_INT32, indices.count);
    memcpy(list->values, indices.items, (size_t)indices.count * sizeof *indices.items);
    list->starts[0] = 0;
    list->starts[1] = (int)indices.count;
    pc_drop_element(stream, "face");
    pc_drop_graph(stream);
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_stream *stream = pc_read(options.common.input);
    struct pc_points points = pc_require_points(stream);

    pc_progress("making strips");
    struct strips strips =
        options.method == MESH ? strip_mesh(stream, points) : peel(stream, points, &options);
    add_tristrips(stream, strips.indices);
    free(strips.indices.items);
    return pc_write(stream, &options.common);
}
