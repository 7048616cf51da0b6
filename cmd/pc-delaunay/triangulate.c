#include "triangulate.h"

#include "finish.h"
#include "geom/embedding.h"
#include "geom/order.h"
#include "known.h"
#include "spline/patch.h"

/* Sound parameters leave at most a fifth as many creases, and folded ones several times more. */
enum { TRIANGLES_PER_CREASE = 50, FEW_CREASES = 8 };

/* Solving again is worth a warning if it moves more than this share of the points noticeably. */
static const double few_moved = 0.01;

/* Mean value parameters crease a scan at up to about half this share of its points. */
static const double few_distorted = 0.1;

static struct vec2 *project_down(struct pc_stream *stream, struct pc_points points)
{
    struct vec2 *flat = pc_keep(stream, pc_alloc(points.count, sizeof *flat));
    for (int i = 0; i < points.count; i++)
        flat[i] = (struct vec2){points.at[i].x, points.at[i].y};
    return flat;
}

static struct pc_triangles as_triangles(struct pc_ints corners)
{
    return (struct pc_triangles){corners.items, (int)(corners.count / 3)};
}

static void report(const struct outcome *outcome, const char *source, int points, int triangles)
{
    if (outcome->moved > few_moved * points)
        pc_warn("%s: s and t did not fit the mesh, and solving again moved %.1f%% of the points "
                "noticeably; --keep-parameters takes them as they are",
                source, 100.0 * outcome->moved / points);
    if (outcome->unresolved)
        pc_warn("%s: s and t are beyond double precision at %d points, as in a long tube, so the "
                "triangles of the rings or faces are kept there; pc-flatten lays such a shape out",
                source, outcome->unresolved);
    if (outcome->distorted > FEW_CREASES + few_distorted * points)
        pc_warn("%s: s and t are so distorted that their triangles would crease the surface, so "
                "those of the rings or faces are kept at %.1f%% of the points; check the weights",
                source, 100.0 * outcome->distorted / points);
    if (outcome->creases > FEW_CREASES + triangles / TRIANGLES_PER_CREASE)
        pc_warn("%s: the mesh folds back at %d edges, so s and t are no flat map of the surface; "
                "check the boundary and the solver, or use pc-mesh",
                source, outcome->creases);
    else if (outcome->flipped)
        pc_warn("%s: %d triangle%s in s and t, because of a handle, a very long limb or a boundary "
                "that is not convex; that does not affect the mesh in space",
                source, outcome->flipped, outcome->flipped > 1 ? "s overlap" : " overlaps");
}

/* The graph's count is 0 unless the stream's links are rings. */
static struct pc_rings rings_of_links(struct pc_stream *stream)
{
    struct pc_rings rings = {.rim = pc_flags(stream, "rim")};
    if (rings.rim && pc_find_element(stream, "link"))
        rings.graph = pc_require_graph(stream);
    return rings;
}

/* The points with each near duplicate moved onto its original, so that it counts as a duplicate. */
static struct pc_points merge_duplicates(struct pc_stream *stream, struct pc_points points,
                                         struct pc_rings rings)
{
    struct vec3 *merged = NULL;
    for (int point = 0; point < rings.graph.count; point++) {
        int original = pc_ring_original(rings, point);
        if (original == point || vec3_distance2(points.at[point], points.at[original]) == 0)
            continue;
        if (!merged && !pc_rings_agree(rings, (struct pc_triangles){0}))
            break; /* then a single link proves nothing */
        if (!merged)
            merged = pc_keep(stream, pc_alloc_copy(points.at, points.count, sizeof *merged));
        merged[point] = points.at[original];
    }
    return (struct pc_points){merged ? merged : points.at, points.count};
}

/* False if neither the stream's faces nor its rings fit its parameters. */
static bool mesh_region(struct pc_ints *corners, struct outcome *outcome, struct pc_stream *stream,
                        const struct scan *scan, struct pc_rings rings, struct finish how)
{
    struct pc_triangles faces = pc_triangles(stream);
    if (faces.count)
        rings = pc_rings_of_triangles(faces, scan->points.count);
    struct pc_ints sheet = {0}, caps = {0};
    bool fits = rings.graph.count && take_known(&sheet, &caps, scan, rings);
    if (faces.count)
        pc_free_rings(rings);

    bool is_mirrored = pc_is_mirrored(as_triangles(sheet), scan->parameters);
    if (is_mirrored)
        pc_mirror(scan->parameters, scan->points.count);
    /* Flipped triangles can be mended only within the convex outline of pins. */
    fits = fits && (scan->pinned || !pc_count_flipped(as_triangles(sheet), scan->parameters));
    if (fits)
        *corners = finish_region(outcome, scan, as_triangles(sheet), how);
    else if (faces.count)
        pc_warn("%s: the faces are no manifold that fits s, t and the pins, so the points are "
                "triangulated anew; --engine exact does that without this warning",
                stream->source);
    if (is_mirrored)
        pc_mirror(scan->parameters, scan->points.count);
    if (outcome->is_no_map)
        pc_warn("%s: s and t flip %d of the surface's %d triangles, so they are no flat map of it, "
                "and the mesh will be wrong; check the stage that solved for them",
                stream->source, outcome->flipped, as_triangles(sheet).count);
    fits &= !outcome->is_no_map;
    for (int64_t i = 0; fits && i < caps.count; i++)
        pc_push(corners, caps.items[i]);
    free(caps.items);
    free(sheet.items);
    return fits;
}

/* The part of each point that may be a site, or -1: not strays, duplicates or caps' centres. */
static int *parts_of_sites(struct pc_stream *stream, const struct scan *scan)
{
    int *order = pc_keep(stream, pc_spatial_order(pc_as_coordinates(scan->points)));
    int *parts = pc_keep(stream, pc_first_equals(pc_as_coordinates(scan->points), order));
    for (int i = 0; i < scan->points.count; i++)
        parts[i] = parts[i] != i || (scan->caps && scan->caps[i]) ? -1
                   : scan->parts                                  ? scan->parts[i]
                                                                  : 0;
    return parts;
}

static void warn_of_coincident(struct pc_stream *stream, struct pc_triangles triangles,
                               const int *parts, int count)
{
    bool *used = pc_keep(stream, pc_alloc_zeroed(count, sizeof *used));
    for (int h = 0; h < 3 * triangles.count; h++)
        used[triangles.corners[h]] = true;
    int lost = 0, first = 0;
    for (int i = 0; i < count; i++)
        if (parts[i] >= 0 && !used[i] && lost++ == 0)
            first = i;
    if (lost)
        pc_warn("%d point%s (first: point %d) left out of the triangles for coinciding with others "
                "in the plane; pc-mesh keeps such points",
                lost, lost > 1 ? "s" : "", first);
}

/* Turns all triangles over if most face against their normals. */
static void follow_normals(struct pc_ints corners, struct pc_points points,
                           const struct vec3 *normals)
{
    int64_t votes = 0;
    for (const int *c = corners.items; normals && c < corners.items + corners.count; c += 3) {
        double agreement = vec3_dot(
            vec3_area_normal(points.at[c[0]], points.at[c[1]], points.at[c[2]]), normals[c[0]]);
        votes += (agreement > 0) - (agreement < 0);
    }
    for (int *c = corners.items; votes < 0 && c < corners.items + corners.count; c += 3) {
        int first = c[0];
        c[0] = c[1];
        c[1] = first;
    }
}

static struct pc_ints mesh_hull(struct outcome *outcome, struct pc_stream *stream,
                                const struct scan *scan, const struct request *request,
                                struct finish how)
{
    const int *parts = parts_of_sites(stream, scan);
    struct pc_triangles hull =
        triangulate_parts(scan->parameters, parts, scan->points.count, request->triangulate);
    pc_keep(stream, (void *)hull.corners);
    if (hull.count < 0)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the parameters are too crowded for Qhull's precision; use --engine exact",
                stream->source);
    if (hull.count == 0)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the points are collinear in the plane, or fewer than 3, so there is no "
                "triangle; for a curve use pc-order",
                stream->source);
    if (request->plain) {
        warn_of_coincident(stream, hull, parts, scan->points.count);
        return (struct pc_ints){pc_alloc_copy(hull.corners, hull.count, 3 * sizeof(int)),
                                3 * (int64_t)hull.count, 3 * (int64_t)hull.count};
    }
    struct pc_ints corners = finish_hull(outcome, scan, hull, how);
    follow_normals(corners, scan->points, pc_normals(stream));
    return corners;
}

void triangulate_stream(struct pc_stream *stream, const struct request *request)
{
    struct pc_points points = pc_require_points(stream);
    struct pc_rings rings = rings_of_links(stream);
    struct scan scan = {.points = merge_duplicates(stream, points, rings),
                        .pinned = pc_flags(stream, "pinned"),
                        .parts = pc_ints(stream, "vertex", "part")};
    if (!request->plain && scan.pinned && scan.parts)
        scan.caps = pc_flags(stream, "cap");
    bool from_above = request->plain && !pc_doubles(stream, "vertex", "s");
    scan.parameters =
        from_above ? project_down(stream, scan.points) : pc_require_parameters(stream);

    if (!request->anew && rings.graph.count && !pc_rings_agree(rings, (struct pc_triangles){0}))
        scan.rim = rings.rim;

    /* Only parameters that were solved from weights give way to a better mesh. */
    struct solver solver = {.stream = stream};
    struct finish how = {.solver = request->keep_parameters ? NULL : &solver,
                         .flip_freely =
                             !request->keep_parameters && pc_doubles(stream, "link", "weight"),
                         .fill_holes = request->fill_holes};
    struct outcome outcome = {0};
    struct pc_ints corners = {0};
    if (request->anew || request->plain ||
        !mesh_region(&corners, &outcome, stream, &scan, rings, how)) {
        if (outcome.is_no_map) /* solving again would hide the fault of an earlier stage */
            how = (struct finish){.fill_holes = request->fill_holes};
        corners = mesh_hull(&outcome, stream, &scan, request, how);
    }
    if (!outcome.is_no_map)
        report(&outcome, stream->source, points.count, as_triangles(corners).count);
    pc_drop_graph(stream);
    pc_drop_patches(stream);
    pc_add_triangles(stream, as_triangles(corners));
    if (!request->plain && !request->keep_parameters)
        pc_add_parameters(stream, scan.parameters);
    free(corners.items);
}
