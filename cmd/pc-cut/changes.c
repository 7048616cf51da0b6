#include "changes.h"

#include "overlaps.h"
#include "paths.h"
#include "place.h"

/* A seam that runs through goes on from its aim within this angle's cosine of straight ahead. */
static const double ahead = 0.3;

/* So many aims in a piece are tried. One hides others within this share of its dart's length. */
enum { MOST_AIMS = 6 };
static const double aim_reach = 0.7;

/* A piece is named by its area, which stays the same while others change. */
static uint64_t key_of(const struct pattern *pattern, int first, int second, int64_t name)
{
    uint64_t key = (uint64_t)name;
    for (int i = 0; i < 2; i++) {
        const struct piece *piece = &pattern->pieces[i ? second : first];
        key = (key ^ (uint64_t)(1e9 * piece->area) ^ (uint64_t)piece->tips << 32) *
              0x9e3779b97f4a7c15;
    }
    return key;
}

/* False if the key is there already. */
static bool remember(struct memory *memory, uint64_t key)
{
    for (int64_t i = 0; i < memory->count; i++)
        if (memory->keys[i] == key)
            return false;
    memory->keys = pc_reserve(memory->keys, &memory->capacity, memory->count + 1, sizeof key);
    memory->keys[memory->count++] = key;
    return true;
}

/* Returns a new change without edges, or NULL if it may not be made. `name` tells it from others in
 * the same pieces. */
static struct change *add_change(struct changes *changes, int first, int second, int64_t name)
{
    if (changes->is_taken[first] || changes->is_taken[second] ||
        !remember(changes->memory, key_of(changes->pattern, first, second, name)))
        return NULL;
    changes->is_taken[first] = changes->is_taken[second] = true;
    changes->items =
        pc_reserve(changes->items, &changes->capacity, changes->count + 1, sizeof *changes->items);
    changes->items[changes->count] = (struct change){.pieces = {first, second}};
    return &changes->items[changes->count++];
}

static double length_of(const struct pattern *pattern, const struct seams *seams, int seam)
{
    double length = 0;
    for (int i = seams->starts.items[seam]; i < seams->starts.items[seam + 1]; i++)
        length += edge_length(&pattern->surface.mesh, seams->half_edges.items[i]);
    return length / pattern->size;
}

static void take_seam(struct change *change, const struct seams *seams, int seam)
{
    for (int i = seams->starts.items[seam]; i < seams->starts.items[seam + 1]; i++)
        pc_push(&change->half_edges, seams->half_edges.items[i]);
}

static int side_of(const struct pattern *pattern, const struct seams *seams, int seam, int side)
{
    int h = seams->half_edges.items[seams->starts.items[seam]];
    return piece_at(&pattern->opening, side ? pattern->surface.mesh.twins[h] : h);
}

static bool is_dart(const struct surface *surface, const struct seams *seams, int seam)
{
    const struct pc_mesh *mesh = &surface->mesh;
    const int *edges = seams->half_edges.items, *starts = seams->starts.items + seam;
    return is_dart_tip(surface, mesh->corners[edges[starts[0]]]) ||
           is_dart_tip(surface, pc_head(mesh, edges[starts[1] - 1]));
}

/* A narrow piece joins the neighbour along its longest seam first, and loses its darts. */
void propose_merges(struct changes *changes, double widest)
{
    const struct pattern *pattern = changes->pattern;
    struct seams seams = trace_seams(&pattern->surface);
    struct pc_heap heap = {0};
    for (int k = 0; k < 2 * seams.count; k++) {
        int own = side_of(pattern, &seams, k / 2, k % 2);
        const struct piece *piece = &pattern->pieces[own];
        double width = width_of(piece);
        if (own > side_of(pattern, &seams, k / 2, 1 - k % 2) && width < widest)
            pc_heap_push(&heap, k, width * piece->perimeter / length_of(pattern, &seams, k / 2));
    }
    while (heap.count) {
        int k = pc_heap_pop(&heap).item, own = side_of(pattern, &seams, k / 2, k % 2);
        int other = side_of(pattern, &seams, k / 2, 1 - k % 2);
        struct change *change = add_change(changes, own, other, -1);
        for (int seam = 0; change && seam < seams.count; seam++) {
            int left = side_of(pattern, &seams, seam, 0), right = side_of(pattern, &seams, seam, 1);
            if ((left == own && right == other) || (left == other && right == own) ||
                (left == own && is_dart(&pattern->surface, &seams, seam)))
                take_seam(change, &seams, seam);
        }
    }
    free(heap.entries);
    free_seams(&seams);
}

void propose_closing(struct changes *changes, double longest)
{
    const struct pattern *pattern = changes->pattern;
    struct seams seams = trace_seams(&pattern->surface);
    struct pc_heap heap = {0};
    for (int seam = 0; seam < seams.count; seam++)
        if (is_dart(&pattern->surface, &seams, seam) && length_of(pattern, &seams, seam) < longest)
            pc_heap_push(&heap, seam, length_of(pattern, &seams, seam));
    while (heap.count) {
        int seam = pc_heap_pop(&heap).item, piece = side_of(pattern, &seams, seam, 0);
        int h = seams.half_edges.items[seams.starts.items[seam]];
        struct change *change = add_change(changes, piece, piece, pattern->surface.mesh.corners[h]);
        if (change)
            take_seam(change, &seams, seam);
    }
    free(heap.entries);
    free_seams(&seams);
}

void propose_parting(struct changes *changes)
{
    const struct pattern *pattern = changes->pattern;
    struct surface parted = {0};
    for (int piece = 0; piece < pattern->opening.piece_count; piece++) {
        struct change *change =
            pattern->pieces[piece].overlaps ? add_change(changes, piece, piece, -1) : NULL;
        if (change && !parted.at) {
            parted = copy_surface(&pattern->surface);
            alter_pattern(&parted, &pattern->opening, pattern->flat, part_overlaps);
        }
        for (int h = 0; change && h < 3 * parted.mesh.count; h++)
            if (parted.is_seam[h] != pattern->surface.is_seam[h] &&
                piece_at(&pattern->opening, h) == piece)
                pc_push(&change->half_edges, h);
    }
    free_surface(&parted);
}

static void take_path(struct change *change, const struct search *search, int point)
{
    for (; search->via[point] >= 0; point = point_before(search, point))
        pc_push(&change->half_edges, search->via[point]);
}

struct cutter {
    struct changes *changes;
    const struct pc_mesh *mesh;
    double *costs;
    struct search inwards, around;
    bool *is_spent; /* for each point: an aim has been near it */
};

/* Goes on from the aim of a dart to the outline on the other side. */
static void run_through(struct change *change, struct cutter *cutter, int aim)
{
    const struct pc_mesh *mesh = cutter->mesh;
    struct search *search = &cutter->around;
    int root = aim;
    while (cutter->inwards.via[root] >= 0)
        root = point_before(&cutter->inwards, root);
    struct vec3 way = vec3_unit(vec3_sub(mesh->points.at[aim], mesh->points.at[root]));
    reset_search(search);
    reach(search, aim, -1, 0);
    for (int point; (point = settle_next(search)) >= 0;) {
        if (pc_on_border(mesh, point)) {
            take_path(change, search, point);
            return;
        }
        for (int i = 0; i < search->edges.count; i++) {
            int h = search->edges.items[i], next = other_end(mesh, h, point);
            struct vec3 offset = vec3_sub(mesh->points.at[next], mesh->points.at[aim]);
            if (vec3_dot(vec3_unit(offset), way) > ahead)
                reach(search, next, h, search->distance[point] + cutter->costs[h]);
        }
    }
}

/* Tries a dart to the point, and the next time a seam through it. */
static void aim_at(struct cutter *cutter, int aim)
{
    int piece = cutter->changes->pattern->opening.pieces[aim];
    reset_search(&cutter->around);
    reach(&cutter->around, aim, -1, 0);
    for (int point;
         (point = settle_within(&cutter->around, aim_reach * cutter->inwards.distance[aim])) >= 0;)
        cutter->is_spent[point] = true;
    for (int is_through = 0; is_through < 2; is_through++) {
        struct change *change =
            add_change(cutter->changes, piece, piece, -2 - 2 * (int64_t)aim - is_through);
        if (!change)
            continue;
        take_path(change, &cutter->inwards, aim);
        if (is_through)
            run_through(change, cutter, aim);
    }
}

/* The aims are the points in the most excess that lie furthest from the outline. */
void propose_cuts(struct changes *changes, double least_excess)
{
    const struct pattern *pattern = changes->pattern;
    const struct pc_mesh *mesh = &pattern->opening.mesh;
    double *costs = price_edges(mesh);
    struct cutter cutter = {.changes = changes,
                            .mesh = mesh,
                            .costs = costs,
                            .inwards = search_inwards(mesh, costs),
                            .around = open_search(mesh),
                            .is_spent = pc_alloc_zeroed(mesh->points.count, sizeof(bool))};
    struct pc_heap aims = {0};
    for (int point = 0; point < mesh->points.count; point++) {
        int piece = pattern->opening.pieces[point];
        if (cutter.inwards.via[point] < 0 || pattern->pieces[piece].excess < least_excess)
            continue;
        double excess = 0, area = 0;
        for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h)) {
            excess += pattern->excesses[h / 3];
            area += triangle_area(mesh, h / 3);
        }
        if (excess > 0)
            pc_heap_push(&aims, point, -excess / area * cutter.inwards.distance[point]);
    }
    int *counts = pc_alloc_zeroed(pattern->opening.piece_count, sizeof *counts);
    while (aims.count) {
        int aim = pc_heap_pop(&aims).item, piece = pattern->opening.pieces[aim];
        if (!changes->is_taken[piece] && !cutter.is_spent[aim] && counts[piece]++ < MOST_AIMS)
            aim_at(&cutter, aim);
    }
    free(counts);
    free(aims.entries);
    free(cutter.is_spent);
    close_search(&cutter.around);
    close_search(&cutter.inwards);
    free(cutter.costs);
}

struct changes no_changes(const struct pattern *pattern, struct memory *memory)
{
    return (struct changes){.pattern = pattern,
                            .memory = memory,
                            .is_taken =
                                pc_alloc_zeroed(pattern->opening.piece_count, sizeof(bool))};
}

void free_changes(struct changes *changes)
{
    for (int i = 0; i < changes->count; i++)
        free(changes->items[i].half_edges.items);
    free(changes->items);
    free(changes->is_taken);
}
