#include "scan.h"

#include "geom/order.h"
#include "geom/plane.h"
#include "geom/rings.h"
#include "pctools.h"

/* To repair the parameters of more than this share of the points is worth a warning. */
static const double notable_share = 0.01;

/* Points whose variance across their main axis is this small a share lie on one line. */
static const double line_variance = 1e-12;

/* The rows of the distinct points that are not strays, by part, and in spatial order within it. */
static struct pc_ints sort_rows(const int *order, const int *firsts, const int *numbers, int count)
{
    struct pc_ints rows = {0};
    uint64_t *keys = pc_alloc(count, sizeof *keys);
    for (int k = 0; k < count; k++)
        if (firsts[order[k]] == order[k] && numbers[order[k]] >= 0) {
            keys[rows.count] = (uint64_t)numbers[order[k]];
            pc_push(&rows, order[k]);
        }
    pc_sort_by_key(keys, rows.items, (int)rows.count);
    free(keys);
    return rows;
}

static void add_part(struct scan *scan, const char *source, int number, const int *rows, int count)
{
    struct pc_plane plane = pc_fit_plane(scan->points.at, rows, count);
    if (!(plane.variances[1] > line_variance * plane.variances[0]))
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the points of part %d lie on one line and span no surface; "
                "pc-curve orders a curve",
                source, number);
    struct vec3 *points = pc_alloc(count, sizeof *points);
    for (int k = 0; k < count; k++) {
        points[k] = vec3_sub(scan->points.at[rows[k]], plane.centre);
        scan->owners[rows[k]] = scan->count;
        scan->places[rows[k]] = k;
    }
    scan->parts[scan->count++] = (struct part){
        .fit = {{points, count}, .feet = pc_alloc_zeroed(count, sizeof(struct pc_foot))},
        .number = number,
        .rows = pc_alloc_copy(rows, count, sizeof *rows),
        .origin = plane.centre};

    /* For a rectangle this is the diagonal, and unlike a box it does not depend on the pose. */
    double size = sqrt(12 * (plane.variances[0] + plane.variances[1] + plane.variances[2]));
    if (!scan->goal.is_binding)
        scan->goal.tolerance = pc_max(scan->goal.tolerance, PC_DEFAULT_TOLERANCE * size);
}

static void share_points(struct scan *scan, const char *source, const int *numbers)
{
    int count = scan->points.count;
    int *order = pc_spatial_order(pc_as_coordinates(scan->points));
    int *firsts = pc_first_equals(pc_as_coordinates(scan->points), order);
    struct pc_ints rows = sort_rows(order, firsts, numbers, count), ends = {0};
    if (rows.count == 0)
        pc_fail(PC_EXIT_GEOMETRY, "%s: every point is a stray; raise pc-neigh -k", source);
    for (int k = 1; k <= rows.count; k++)
        if (k == rows.count || numbers[rows.items[k]] != numbers[rows.items[k - 1]])
            pc_push(&ends, k);

    scan->parts = pc_alloc(ends.count, sizeof *scan->parts);
    scan->owners = pc_alloc_filled(count, -1);
    scan->places = pc_alloc_filled(count, -1);
    for (int k = 0, start = 0; k < ends.count; start = ends.items[k++])
        add_part(scan, source, numbers[rows.items[start]], rows.items + start,
                 ends.items[k] - start);
    for (int i = 0; i < count; i++) {
        scan->owners[i] = scan->owners[firsts[i]];
        scan->places[i] = scan->places[firsts[i]];
    }
    free(ends.items);
    free(rows.items);
    free(firsts);
    free(order);
}

static void share_triangles(struct scan *scan, struct pc_triangles triangles)
{
    struct pc_ints *lists = pc_alloc_zeroed(scan->count, sizeof *lists);
    for (int f = 0; f < triangles.count; f++) {
        const int *corners = triangles.corners + 3 * f;
        int owner = scan->owners[corners[0]];
        bool is_whole = owner >= 0;
        for (int k = 0; k < 3; k++)
            is_whole = is_whole && scan->owners[corners[k]] == owner &&
                       scan->places[corners[k]] != scan->places[corners[(k + 1) % 3]];
        for (int k = 0; k < 3 && is_whole; k++)
            pc_push(&lists[owner], scan->places[corners[k]]);
    }
    for (int k = 0; k < scan->count; k++)
        scan->parts[k].mesh = (struct pc_triangles){lists[k].items, (int)(lists[k].count / 3)};
    free(lists);
}

/* The faces, or else the triangles of pc-neigh's rings, if there are either. */
static void share_mesh(struct scan *scan, struct pc_stream *stream)
{
    struct pc_triangles faces = pc_triangles(stream);
    if (faces.count) {
        share_triangles(scan, faces);
    } else if (pc_flags(stream, "rim") && pc_count(stream, "link")) {
        struct pc_rings rings = {pc_require_graph(stream), pc_flags(stream, "rim")};
        if (!pc_rings_agree(rings, (struct pc_triangles){0}))
            return;
        struct pc_triangles triangles = pc_triangles_of_rings(rings);
        share_triangles(scan, triangles);
        free((void *)triangles.corners);
    }
}

/* Backwards, so that of equal points the first has the last word. */
static void share_parameters(struct scan *scan, const struct vec2 *parameters)
{
    for (int k = 0; k < scan->count; k++)
        scan->parts[k].fit.parameters =
            pc_alloc(scan->parts[k].fit.points.count, sizeof *parameters);
    for (int i = scan->points.count - 1; i >= 0; i--)
        if (scan->owners[i] >= 0)
            scan->parts[scan->owners[i]].fit.parameters[scan->places[i]] = parameters[i];
}

/* Each part's places in the order of their ranks, which may be NULL. */
static struct pc_ints *ranked_loops(const struct scan *scan, const int *ranks)
{
    struct pc_ints *loops = pc_alloc_zeroed(scan->count, sizeof *loops), rows = {0};
    uint64_t *keys = pc_alloc(scan->points.count, sizeof *keys);
    for (int i = 0; ranks && i < scan->points.count; i++)
        if (ranks[i] >= 0 && scan->owners[i] >= 0) {
            keys[rows.count] = (uint64_t)ranks[i];
            pc_push(&rows, i);
        }
    pc_sort_by_key(keys, rows.items, (int)rows.count);
    for (int k = 0; k < rows.count; k++)
        pc_push(&loops[scan->owners[rows.items[k]]], scan->places[rows.items[k]]);
    free(rows.items);
    free(keys);
    return loops;
}

static void report_domain(enum domain domain, const char *source, const struct part *part)
{
    if (domain == DOMAIN_NONE)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: part %d has no boundary that encloses an area in s,t; run pc-neigh | "
                "pc-boundary | pc-weights | pc-solve again",
                source, part->number);
    if (domain == DOMAIN_SEVERAL)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the faces of part %d are in separate pieces; number them with "
                "pc-neigh --method mesh | pc-boundary | pc-weights | pc-solve",
                source, part->number);
    if (domain == DOMAIN_UNFILLED)
        pc_warn("%s: part %d has no boundary and does not fill its rectangle in s,t, so the "
                "surface will overhang; pc-boundary finds one",
                source, part->number);
    if (part->repaired > notable_share)
        pc_warn("%s: the s,t of part %d overlap at %.0f%% of its points, so they were solved "
                "again; check the stage that made them",
                source, part->number, 100 * part->repaired);
}

struct scan split_scan(struct pc_stream *stream, double tolerance, enum parameter_use use)
{
    struct scan scan = {.goal = {.tolerance = tolerance, .is_binding = tolerance > 0},
                        .points = pc_require_points(stream)};
    const struct vec2 *parameters = pc_parameters(stream);
    if (!parameters)
        pc_fail(PC_EXIT_USAGE, "%s has no boundary; run pc-neigh | pc-boundary first",
                stream->source);
    const int *numbers = pc_ints(stream, "vertex", "part");
    share_points(&scan, stream->source,
                 numbers ? numbers : pc_keep(stream, pc_alloc_filled(scan.points.count, 0)));
    if (pc_flags(stream, "cap"))
        pc_warn("%s: the scan is closed, so its surface is drawn shut like a bag and wrinkles "
                "there; crop it open with pc-clean",
                stream->source);
    share_parameters(&scan, parameters);
    share_mesh(&scan, stream);
    use = pc_is_solved(stream) ? use : USE_BOUNDARY;
    struct pc_ints *loops = ranked_loops(&scan, pc_ints(stream, "vertex", "rank"));
    for (int k = 0; k < scan.count; k++) {
        struct part *part = &scan.parts[k];
        part->history = stream;
        report_domain(square_part(part, loops[k], use), stream->source, part);
        free(loops[k].items);
    }
    free(loops);
    return scan;
}

void free_scan(struct scan *scan)
{
    for (struct part *part = scan->parts; part < scan->parts + scan->count; part++) {
        pc_free_fit(&part->fit);
        free((void *)part->mesh.corners);
        free(part->loop.items);
        free(part->outline.lengths);
        free(part->rows);
    }
    free(scan->parts);
    free(scan->owners);
    free(scan->places);
}
