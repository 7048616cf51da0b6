/* A piece without flipped triangles overlaps itself only if its outline crosses itself. The two
 * edges that cross divide the outline into two arcs, and any seam from one arc to the other puts
 * them into different pieces. */
#include "overlaps.h"

#include "geom/predicates.h"
#include "geom/triangle_tree.h"
#include "paths.h"

/* An overlap of less than this share of a triangle is only a touch, as along a closed slit. */
static const double touch = 9e-4;

/* Lengths, as shares of the surface's size. An arc of the scan's own boundary that is shorter than
 * this is a notch. */
static const double short_arc = 0.1;

/* So much of a dart is closed again, rather than cut through to make a piece. */
static const double short_dart = 0.08;

/* A seam keeps this far from the crossing if it can, so as to cut off no scrap. */
static const double clearance = 0.2;

/* The cost of starting a seam anywhere but at a tip. */
static const double branch_cost = 0.03;

/* The outline's edges, to be searched by place. */
struct edge_tree {
    struct pc_triangle_tree tree;
    struct pc_ints found;
};

/* The edges after `first` and up to `second` of one loop, which may wrap round, are the shorter
 * arc. */
struct crossing {
    int first, second;
    double arc;
};

static struct vec2 inset_end(const struct outline *outline, int edge, int end)
{
    const struct vec2 *corners = outline->drawn + outline->edges.items[edge] / 3 * 3;
    struct vec2 sum = vec2_add(vec2_add(corners[0], corners[1]), corners[2]);
    return vec2_add(vec2_scale(end_of(outline, edge, end), 1 - touch), vec2_scale(sum, touch / 3));
}

static struct edge_tree build_edge_tree(const struct outline *outline)
{
    int count = (int)outline->edges.count, *corners = pc_alloc(count, 3 * sizeof *corners);
    struct vec3 *at = pc_alloc(count, sizeof *at);
    for (int i = 0; i < count; i++) {
        at[i] = (struct vec3){end_of(outline, i, 0).x, end_of(outline, i, 0).y, 0};
        corners[3 * i] = corners[3 * i + 1] = i;
        corners[3 * i + 2] = edge_after(outline, i);
    }
    return (struct edge_tree){pc_build_triangle_tree(at, (struct pc_triangles){corners, count}),
                              {0}};
}

static void free_edge_tree(struct edge_tree *edges)
{
    free((void *)edges->tree.at);
    free((void *)edges->tree.triangles.corners);
    pc_free_triangle_tree(&edges->tree);
    free(edges->found.items);
}

static void find_edges_near(struct edge_tree *edges, struct vec2 a, struct vec2 b)
{
    const struct vec3 ends[2] = {{a.x, a.y, 0}, {b.x, b.y, 0}};
    pc_find_in_box(&edges->found, &edges->tree, pc_box_around(ends, 2));
}

static bool edges_cross(const struct outline *outline, int i, int j)
{
    struct vec2 a = inset_end(outline, i, 0), b = inset_end(outline, i, 1);
    struct vec2 c = inset_end(outline, j, 0), d = inset_end(outline, j, 1);
    return pc_orient(a, b, c) * pc_orient(a, b, d) < 0 &&
           pc_orient(c, d, a) * pc_orient(c, d, b) < 0;
}

/* Whether an edge's loop winds round its start more often than round the piece's other points. */
static bool is_covered(const struct outline *outline, struct edge_tree *edges, int edge)
{
    struct vec2 at = inset_end(outline, edge, 0);
    int winding = 0;
    find_edges_near(edges, at, (struct vec2){INFINITY, at.y});
    for (int i = 0; i < edges->found.count; i++) {
        int other = edges->found.items[i];
        struct vec2 a = end_of(outline, other, 0), b = end_of(outline, other, 1);
        int side = a.y <= at.y ? 1 : -1;
        if (outline->loops.items[other] == outline->loops.items[edge] &&
            (a.y <= at.y) != (b.y <= at.y) && pc_orient(a, b, at) == side)
            winding += side;
    }
    return winding > 1;
}

static bool starts_at_tip(const struct outline *outline, int edge)
{
    return is_dart_tip(outline->surface,
                       outline->surface->mesh.corners[outline->edges.items[edge]]);
}

static bool is_notch(const struct outline *outline, struct crossing crossing)
{
    bool is_scanned = crossing.arc < short_arc * outline->size;
    for (int i = crossing.first; is_scanned && i != edge_after(outline, crossing.second);
         i = edge_after(outline, i))
        is_scanned = !outline->surface->is_seam[outline->edges.items[i]];
    return is_scanned;
}

/* The crossing of a loop with the shortest arc; its arc is infinite if there is none. */
static struct crossing find_crossing(const struct outline *outline, struct edge_tree *edges,
                                     int loop)
{
    struct crossing best = {.arc = INFINITY};
    for (int i = outline->starts.items[loop]; i < outline->starts.items[loop + 1]; i++) {
        find_edges_near(edges, inset_end(outline, i, 0), inset_end(outline, i, 1));
        for (int k = 0; k < edges->found.count; k++) {
            int j = edges->found.items[k];
            if (outline->loops.items[j] != loop || j == i)
                continue;
            struct crossing crossing = {i, j, arc_length(outline, i, j)};
            if (crossing.arc < best.arc && crossing.arc <= arc_length(outline, j, i) &&
                edges_cross(outline, i, j) && !is_notch(outline, crossing))
                best = crossing;
        }
    }
    return best;
}

/* That the piece takes up at the start of an edge, as it is drawn. */
static double angle_at(const struct outline *outline, int edge)
{
    double angle = 0;
    for (int h = outline->edges.items[edge]; h >= 0; h = pc_turn(&outline->opening->mesh, h)) {
        struct vec2 u = vec2_sub(outline->drawn[pc_next(h)], outline->drawn[h]);
        struct vec2 v = vec2_sub(outline->drawn[pc_previous(h)], outline->drawn[h]);
        angle += atan2(vec2_cross(u, v), vec2_dot(u, v));
    }
    return angle;
}

/* Sides that lie exactly on each other further on cross nowhere, though the triangles round one
 * point take more than a full turn. Its two edges then stand for the crossing. */
static struct crossing find_winding(const struct outline *outline, int loop)
{
    for (int i = outline->starts.items[loop]; i < outline->starts.items[loop + 1]; i++) {
        struct crossing crossing = {i, edge_after(outline, i), 0};
        if (angle_at(outline, crossing.second) > 2 * PC_PI + touch && !is_notch(outline, crossing))
            return crossing;
    }
    return (struct crossing){.arc = INFINITY};
}

static bool is_along_seam(const struct outline *outline, int edge)
{
    const struct surface *surface = outline->surface;
    int point = surface->mesh.corners[outline->edges.items[edge]];
    return !pc_on_border(&surface->mesh, point) && seam_degree(surface, point) == 2;
}

/* If the arc is round the tip of a dart, closes that until its sides part or it ends, provided that
 * this is soon. */
static bool close_tip(const struct outline *outline, struct edge_tree *edges,
                      struct crossing crossing)
{
    int tip = edge_after(outline, crossing.first);
    while (tip != crossing.second && !starts_at_tip(outline, tip))
        tip = edge_after(outline, tip);
    if (!starts_at_tip(outline, tip) || crossing.arc > 2 * short_dart * outline->size)
        return false;
    int end = edge_after(outline, crossing.second);
    while (end != tip && is_covered(outline, edges, end))
        end = edge_after(outline, end);
    struct surface *surface = outline->surface;
    int root = edge_after(outline, tip);
    while (root != end && is_along_seam(outline, root))
        root = edge_after(outline, root);
    if (arc_length(outline, tip, root) > short_dart * outline->size)
        return false;
    for (int i = tip; i != root; i = edge_after(outline, i))
        set_seam(surface, outline->edges.items[i], false);
    return true;
}

/* What it costs a seam to end at the start of each edge after `from` and up to `to`. */
static void price_ends(double *costs, const struct outline *outline, struct edge_tree *edges,
                       int from, int to)
{
    double size = outline->size;
    double most_room = pc_min(clearance * size, arc_length(outline, from, to) / 2);
    for (int i = from; i != to;) {
        i = edge_after(outline, i);
        double room = pc_min(arc_length(outline, from, i), arc_length(outline, i, to));
        double cost = clearance * size * pc_max(1 - room / most_room, 0) + branch_cost * size;
        if (starts_at_tip(outline, i) || angle_at(outline, i) > 2 * PC_PI)
            costs[point_of(outline, i)] = 0;
        else
            costs[point_of(outline, i)] = cost + (is_covered(outline, edges, i) ? size : 0);
    }
}

/* Cuts the cheapest path through the piece between two sets of points of its boundary, each with
 * their costs, which are infinite for all other points. */
static bool cut_between(const struct outline *outline, struct search *search, const double *prices,
                        const double *start_costs, const double *end_costs)
{
    const struct pc_mesh *mesh = search->mesh;
    double least = INFINITY;
    int last = -1, last_edge = -1;
    reset_search(search);
    for (int i = 0; i < outline->edges.count; i++)
        reach(search, point_of(outline, i), -1, start_costs[point_of(outline, i)]);
    for (int point; (point = settle_next(search)) >= 0 && search->distance[point] < least;)
        for (int i = 0; i < search->edges.count; i++) {
            int h = search->edges.items[i], next = other_end(mesh, h, point);
            double distance = search->distance[point] + prices[h];
            if (!pc_on_border(mesh, next)) {
                reach(search, next, h, distance);
            } else if (mesh->twins[h] >= 0 && distance + end_costs[next] < least) {
                least = distance + end_costs[next];
                last = point;
                last_edge = h;
            }
        }
    if (last >= 0) {
        set_seam(outline->surface, last_edge, true);
        cut_path(outline->surface, search, last);
    }
    return last >= 0;
}

/* A hole is first joined to another loop. So is one that stands in the way. */
static bool cut_across(const struct outline *outline, struct edge_tree *edges,
                       struct crossing crossing, const double *prices)
{
    const struct pc_mesh *mesh = &outline->opening->mesh;
    int count = mesh->points.count, loop = outline->loops.items[crossing.first];
    double *start_costs = pc_alloc(count, 2 * sizeof(double)), *end_costs = start_costs + count;
    for (int i = 0; i < 2 * count; i++)
        start_costs[i] = INFINITY;
    struct search search = open_search(mesh);
    price_ends(start_costs, outline, edges, crossing.first, crossing.second);
    price_ends(end_costs, outline, edges, crossing.second, crossing.first);
    bool is_cut =
        !is_hole(outline, loop) && cut_between(outline, &search, prices, start_costs, end_costs);
    if (!is_cut) {
        for (int i = 0; i < outline->edges.count; i++)
            end_costs[point_of(outline, i)] = outline->loops.items[i] == loop ? INFINITY : 0;
        is_cut = cut_between(outline, &search, prices, start_costs, end_costs);
    }
    close_search(&search);
    free(start_costs);
    return is_cut;
}

int part_overlaps(const struct outline *outline)
{
    bool *is_changed = pc_alloc_zeroed(outline->opening->piece_count, sizeof *is_changed);
    struct edge_tree edges = build_edge_tree(outline);
    double *prices = NULL; /* made when they are first needed */
    int changes = 0;
    for (int loop = 0; loop + 1 < outline->starts.count; loop++) {
        int piece = outline->opening->pieces[point_of(outline, outline->starts.items[loop])];
        struct crossing crossing = find_crossing(outline, &edges, loop);
        bool crosses = isfinite(crossing.arc);
        crossing = crosses ? crossing : find_winding(outline, loop);
        if (is_changed[piece] || isinf(crossing.arc))
            continue;
        prices = prices ? prices : price_edges(&outline->surface->mesh);
        is_changed[piece] = (crosses && close_tip(outline, &edges, crossing)) ||
                            cut_across(outline, &edges, crossing, prices);
        changes += is_changed[piece];
    }
    free(prices);
    free_edge_tree(&edges);
    free(is_changed);
    return changes;
}

bool *find_overlaps(struct surface *surface, const struct opening *opening, const struct vec2 *flat)
{
    bool *overlaps = pc_alloc_zeroed(opening->piece_count, sizeof *overlaps);
    struct outline outline = open_outline(surface, opening, flat);
    struct edge_tree edges = build_edge_tree(&outline);
    for (int loop = 0; loop + 1 < outline.starts.count; loop++)
        overlaps[opening->pieces[point_of(&outline, outline.starts.items[loop])]] |=
            isfinite(find_crossing(&outline, &edges, loop).arc) ||
            isfinite(find_winding(&outline, loop).arc);
    free_edge_tree(&edges);
    close_outline(&outline);
    return overlaps;
}
