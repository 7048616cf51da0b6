#include "surface.h"

#include "domain.h"
#include "geom/corners.h"
#include "loop_file.h"
#include "meshless.h"

#include <string.h>

/* From one part's copy of the domain to the next: its width, and a quarter more. */
static const double domain_pitch[] = {[CIRCLE] = 2.5, [SQUARE] = 1.25};

/* The point that this one is a duplicate of, or else itself. Outside rings, a single link may also
 * lead to an ordinary neighbour. */
static int original(struct pc_points points, struct pc_rings links, int point)
{
    int target = pc_ring_original(links, point);
    if (links.rim || target == point)
        return target;
    return target < point && vec3_distance2(points.at[point], points.at[target]) == 0 ? target
                                                                                      : point;
}

static struct pc_loops boundary_of_faces(struct pc_stream *stream, struct pc_triangles triangles)
{
    int *twins = pc_keep(stream, pc_find_twins(triangles, pc_count(stream, "vertex")));
    for (int h = 0; h < 3 * triangles.count; h++)
        if (twins[h] == PC_BAD_EDGE)
            pc_fail(PC_EXIT_GEOMETRY,
                    "%s: the faces at the edge from point %d to %d are not one "
                    "oriented sheet; mesh the points anew with pc-mesh",
                    stream->source, triangles.corners[h], triangles.corners[pc_next(h)]);
    return pc_find_loops(triangles, twins);
}

/* The surface is that of the faces, or else of the links if they are rings that agree, or else
 * pc-sheet's. */
static struct outline outline_of_surface(struct pc_stream *stream, struct pc_points points,
                                         struct pc_rings links,
                                         const struct surface_request *request)
{
    struct pc_triangles triangles = pc_triangles(stream);
    struct pc_stream *sheet = NULL;
    struct pc_loops boundary;
    bool has_mesh_rings = links.rim && pc_rings_agree(links, triangles);
    if (has_mesh_rings) {
        if (triangles.count == 0) {
            triangles = pc_triangles_of_rings(links);
            pc_keep(stream, (void *)triangles.corners);
        }
        boundary = loops_of_rings(links);
    } else if (triangles.count) {
        boundary = boundary_of_faces(stream, triangles);
    } else {
        sheet = pc_run_on_points(
            stream, (const char *[]){"pc-sheet", "-q", request->force ? "--force" : NULL, NULL});
        triangles = pc_triangles(sheet);
        boundary = boundary_of_faces(sheet, triangles);
    }
    struct outline outline =
        find_outline(points, triangles, boundary, has_mesh_rings ? &links.graph : NULL);
    const int *originals = sheet ? pc_ints(sheet, "vertex", "duplicate_of") : NULL;
    for (int point = 0; point < points.count; point++)
        if (outline.parts[point] < 0 && (originals || !sheet))
            outline.parts[point] =
                outline.parts[originals ? originals[point] : original(points, links, point)];
    pc_free_loops(&boundary);
    if (outline.loops.count == 0)
        pc_fail(PC_EXIT_GEOMETRY, "%s: the links span no surface; run pc-neigh again",
                stream->source);
    if (outline.handles > 0 && !request->force && !request->skip_handles) {
        int point = locate_handle(points, triangles,
                                  outline.loops.points[outline.loops.starts[outline.handle_part]]);
        struct vec3 at = points.at[point];
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the surface has %d handle%s, so it has no flat map; one is at point %d "
                "(%.9g, %.9g, %.9g). Mesh it with pc-mesh, crop it with pc-clean, or go on with "
                "--force",
                stream->source, outline.handles, outline.handles > 1 ? "s" : "", point, at.x, at.y,
                at.z);
    }
    pc_free_stream(sheet);
    return outline;
}

/* With a given loop, all points are one part, but for the strays of rings. */
static struct outline outline_of_loop(const char *path, struct pc_points points,
                                      struct pc_rings links)
{
    struct outline outline = {.parts = pc_alloc(points.count, sizeof(int)),
                              .loops = read_loop(path, points.count)};
    for (int point = 0; point < points.count; point++)
        outline.parts[point] = links.rim && pc_degree(links.graph, point) == 0 ? -1 : 0;
    for (int i = 0; i < outline.loops.starts[1]; i++) {
        int *point = &outline.loops.points[i];
        *point = original(points, links, *point);
        outline.parts[*point] = 0;
    }
    return outline;
}

/* Turns the loop to start at its first corner, and changes the corners' places to match. */
static void start_at_corner(int *loop, int count, int places[4])
{
    int first = places[0];
    reverse(loop, first);
    reverse(loop + first, count - first);
    reverse(loop, count);
    for (int i = 0; i < 4; i++)
        places[i] = (places[i] - first + count) % count;
}

/* Finds the user's corners in the loop, and makes the loop run their way round. */
static void place_given_corners(int places[4], int *loop, int count, const int corners[4],
                                struct pc_points points)
{
    for (int i = 0; i < 4; i++) {
        if (corners[i] >= points.count)
            pc_fail(PC_EXIT_USAGE, "--corners names point %d, but there are %d points", corners[i],
                    points.count);
        struct vec3 wanted = points.at[corners[i]];
        places[i] = 0;
        for (int k = 0; k < count; k++)
            if (vec3_distance2(points.at[loop[k]], wanted) <
                vec3_distance2(points.at[loop[places[i]]], wanted))
                places[i] = k;
        if (vec3_distance2(points.at[loop[places[i]]], wanted) > 0)
            pc_fail(PC_EXIT_USAGE,
                    "--corners: point %d is not on the boundary; the nearest that is, is point %d",
                    corners[i], loop[places[i]]);
    }
    start_at_corner(loop, count, places);
    if (places[1] > places[2]) {
        reverse(loop + 1, count - 1);
        for (int i = 1; i < 4; i++)
            places[i] = (count - places[i]) % count;
    }
    if (!(0 < places[1] && places[1] < places[2] && places[2] < places[3]))
        pc_fail(PC_EXIT_USAGE,
                "--corners must be four different points, in their order along the boundary");
}

static void pin_loop(struct vec2 *parameters, struct pc_points points, int *loop, int count,
                     int part, const struct surface_request *request)
{
    double shift = part * domain_pitch[request->domain];
    enum spacing spacing = (enum spacing)request->spacing;
    if (request->domain == CIRCLE) {
        pin_to_circle(parameters, points, loop, count, spacing, shift);
        return;
    }
    int places[4] = {0, 1, 2, 3}; /* a loop of three takes half of the square */
    if (part == 0 && request->has_corners) {
        place_given_corners(places, loop, count, request->corners, points);
    } else if (count >= 4) {
        pc_choose_corners(places, points.at, loop, count);
        start_at_corner(loop, count, places);
    }
    pin_to_square(parameters, points, loop, count, spacing, shift, places);
}

/* A point without links was a stray already, and the stage that made it one has said so. */
static void add_parts(struct pc_stream *stream, const int *found, struct pc_graph links)
{
    int *parts = pc_add_ints(stream, "vertex", "part"), strays = 0, first = 0;
    for (int point = 0; point < links.count; point++) {
        parts[point] = found[point];
        if (parts[point] < 0 && pc_degree(links, point) > 1 && strays++ == 0)
            first = point;
    }
    if (strays)
        pc_warn("%d stray point%s (first: point %d) kept out of the surface, with part -1; "
                "pc-clean drops outliers",
                strays, strays > 1 ? "s" : "", first);
}

/* With no links and nothing pinned, the later stages have nothing to do. */
static void pin_nothing(struct pc_stream *stream)
{
    pc_note("the surface has handles, so it gets no s and t");
    pc_drop_graph(stream);
    const char *const stale[] = {"s", "t", "rank", "cap"};
    for (size_t i = 0; i < sizeof stale / sizeof *stale; i++)
        pc_drop_property(stream, "vertex", stale[i]);
    pc_add_bytes(stream, "vertex", "pinned");
}

static void add_caps(struct pc_stream *stream, const struct outline *outline)
{
    pc_drop_property(stream, "vertex", "cap");
    uint8_t *is_centre = outline->caps ? pc_add_bytes(stream, "vertex", "cap") : NULL;
    for (int part = 0; is_centre && part < outline->loops.count; part++)
        if (outline->caps[part] >= 0)
            is_centre[outline->caps[part]] = 1;
}

void pin_surface(struct pc_stream *stream, const struct surface_request *request)
{
    struct pc_points points = pc_require_points(stream);
    struct pc_rings links = {pc_require_graph(stream), pc_flags(stream, "rim")};
    struct outline outline;
    if (request->loop_file)
        outline = outline_of_loop(request->loop_file, points, links);
    else if (request->method == MESHLESS)
        outline = find_meshless_outline(stream, points, links);
    else
        outline = outline_of_surface(stream, points, links, request);
    add_parts(stream, outline.parts, links.graph);
    if (outline.handles > 0 && !request->force) {
        pin_nothing(stream);
        free_outline(&outline);
        return;
    }
    struct pc_loops loops = outline.loops;
    struct vec2 *parameters = pc_keep(stream, pc_alloc_zeroed(points.count, sizeof *parameters));
    for (int part = 0; part < loops.count; part++)
        pin_loop(parameters, points, loops.points + loops.starts[part],
                 loops.starts[part + 1] - loops.starts[part], part, request);
    pc_note("%d parts; the largest has %d boundary points", loops.count, loops.starts[1]);

    int *ranks =
        memset(pc_add_ints(stream, "vertex", "rank"), -1, (size_t)points.count * sizeof(int));
    uint8_t *pinned = pc_add_bytes(stream, "vertex", "pinned");
    for (int part = 0; part < loops.count; part++)
        for (int i = loops.starts[part]; i < loops.starts[part + 1]; i++) {
            ranks[loops.points[i]] = i - loops.starts[part];
            pinned[loops.points[i]] = 1;
        }
    pc_add_parameters(stream, parameters);
    add_caps(stream, &outline);
    free_outline(&outline);
}
