/* pc-flatten: the flat pattern of a mesh, with a free boundary and in the input's units. */
#include "overlap.h"
#include "patch.h"
#include "pattern.h"
#include "pctools.h"

#include <stdio.h>

struct options {
    struct pc_options common;
    int method;
    bool flat;
};

static struct options parse_options(int argc, char **argv)
{
    static const char *const methods[] = {
        [KEEP_LENGTHS] = "isometric", [KEEP_ANGLES] = "conformal", NULL};
    struct options options = {0};
    const struct pc_option table[] = {
        {"method", 0, NULL, "keep lengths (the default), or keep angles", .choice = &options.method,
         .choices = methods},
        {"flat", 0, NULL, "also write the flat points as x y z, with z = 0", .flag = &options.flat},
        {0}};
    const struct pc_tool tool = {.name = "pc-flatten",
                                 .summary = "Unrolls a mesh into a flat pattern s, t at true size.",
                                 .options = table};
    options.common = pc_parse_options(argc, argv, &tool);
    return options;
}

static _Noreturn void refuse(struct obstacle obstacle, struct pc_points points)
{
    char place[128];
    struct vec3 at = points.at[obstacle.point];
    snprintf(place, sizeof place, "point %d (%.9g, %.9g, %.9g)", obstacle.point, at.x, at.y, at.z);
    switch (obstacle.kind) {
    case BRANCHED_EDGE:
        pc_fail(PC_EXIT_GEOMETRY,
                "more than two triangles share the edge from %s to point %d, so the mesh is not "
                "one sheet; remove the extra ones, or mesh the points again with pc-mesh",
                place, obstacle.other);
    case TWISTED_EDGE:
        pc_fail(PC_EXIT_GEOMETRY,
                "the two triangles on the edge from %s to point %d face opposite ways; orient the "
                "faces alike, or mesh the points again with pc-mesh",
                place, obstacle.other);
    case BRANCHED_POINT:
        pc_fail(PC_EXIT_GEOMETRY,
                "a second sheet touches the inside of the mesh at %s; give each its own copy of "
                "the point, or mesh the points again with pc-mesh",
                place);
    case CLOSED:
        pc_fail(PC_EXIT_GEOMETRY,
                "the surface through %s is closed, and cannot lie flat without a border; cut it "
                "open, or crop the scan with pc-clean",
                place);
    case HANDLES:
        pc_fail(PC_EXIT_GEOMETRY,
                "the surface through %s has %d handle%s, and cannot lie flat in one layer; cut "
                "through each, or crop the scan with pc-clean",
                place, obstacle.other, obstacle.other == 1 ? "" : "s");
    case NO_EXTENT:
        pc_fail(PC_EXIT_GEOMETRY,
                "every triangle has all its corners at one spot, such as %s; check the coordinates",
                place);
    case TOO_LARGE:
        pc_fail(PC_EXIT_IO,
                "the surface through %s is too large for the memory; thin the scan with pc-clean",
                place);
    default:
        pc_fail(PC_EXIT_GEOMETRY,
                "the triangles near %s are too small to draw without a flip; cut the surface "
                "there, or thin the scan with pc-clean",
                place);
    }
}

/* What belonged to the old parameters. */
static void drop_stale(struct pc_stream *stream)
{
    pc_drop_graph(stream);
    pc_drop_patches(stream);
    pc_drop_property(stream, "vertex", "pinned");
}

static void move_points_to_plane(struct pc_stream *stream, const struct vec2 *flat, int count)
{
    struct vec3 *points = pc_keep(stream, pc_alloc(count, sizeof *points));
    for (int i = 0; i < count; i++)
        points[i] = (struct vec3){flat[i].x, flat[i].y, 0};
    pc_add_points(stream, (struct pc_points){points, count});
    pc_drop_property(stream, "vertex", "nx");
    pc_drop_property(stream, "vertex", "ny");
    pc_drop_property(stream, "vertex", "nz");
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_stream *stream = pc_read(options.common.input);
    struct pc_points points = pc_require_points(stream);
    struct pc_triangles triangles = pc_require_triangles(stream);
    drop_stale(stream);

    pc_progress("flattening");
    struct pattern pattern = {pc_keep(stream, pc_alloc(points.count, sizeof *pattern.flat)),
                              pc_add_doubles(stream, "vertex", "distortion")};
    struct obstacle obstacle =
        make_pattern(pattern, points, triangles, (enum method)options.method);
    if (obstacle.kind)
        refuse(obstacle, points);
    int overlap = find_overlap(pattern.flat, points.count, triangles);
    if (overlap >= 0)
        pc_warn("the pattern overlaps itself near point %d (s = %.6g, t = %.6g); to cut it from "
                "one sheet, split the mesh there",
                overlap, pattern.flat[overlap].x, pattern.flat[overlap].y);

    pc_add_parameters(stream, pattern.flat);
    if (options.flat)
        move_points_to_plane(stream, pattern.flat, points.count);
    return pc_write(stream, &options.common);
}
