#include "network.h"

#include "geom/box.h"
#include "geom/order.h"
#include "geom/topology.h"
#include "geom/triangle_tree.h"
#include "wedges.h"

/* A face's rectangle reaches so many paces beyond its pattern, which its corners may leave. */
static const double margin = 6;

struct builder {
    struct model *model;
    struct cut_mesh mesh;
    int *twins, *mates; /* of each half-edge: in its piece, and across a seam */
    int *owners;        /* the face of each triangle */
    int *edges;         /* for each boundary half-edge, its edge once that is made */
    bool *is_start;     /* an edge starts with this half-edge */
    int64_t capacity;
};

static void find_faces(struct builder *builder)
{
    struct model *model = builder->model;
    struct pc_triangles triangles = builder->mesh.triangles;
    int *sets = pc_new_sets(triangles.count);
    for (int h = 0; h < 3 * triangles.count; h++)
        if (builder->twins[h] > h)
            pc_join_sets(sets, h / 3, builder->twins[h] / 3);
    for (int f = 0; f < triangles.count; f++)
        builder->owners[f] = sets[f] == f ? model->face_count++ : builder->owners[sets[f]];
    model->faces = pc_alloc_zeroed(model->face_count, sizeof *model->faces);
    for (int f = 0; f < triangles.count; f++) {
        const int *corner = triangles.corners + 3 * f;
        const struct vec3 *at = model->points;
        model->faces[builder->owners[f]].area +=
            vec3_length(vec3_area_normal(at[corner[0]], at[corner[1]], at[corner[2]])) / 2;
    }
    free(sets);
}

static struct vec2 interpolate_pattern(const struct model *model, const int *corner, struct vec3 at)
{
    struct vec2 sum = {0};
    double total = 0;
    for (int k = 0; k < 3; k++) {
        double area = vec3_length(vec3_area_normal(at, model->points[corner[(k + 1) % 3]],
                                                   model->points[corner[(k + 2) % 3]]));
        sum = vec2_add(sum, vec2_scale(model->flat[corner[k]], area));
        total += area;
    }
    return total > 0 ? vec2_scale(sum, 1 / total) : model->flat[*corner];
}

static void make_samples(struct builder *builder)
{
    struct model *model = builder->model;
    struct cut_mesh mesh = builder->mesh;
    int *faces = pc_alloc_filled(mesh.points.count, -1), loose = 0;
    for (int h = 0; h < 3 * mesh.triangles.count; h++)
        faces[mesh.triangles.corners[h]] = builder->owners[h / 3];
    int *order = pc_spatial_order(pc_as_coordinates(mesh.points));
    model->samples = pc_alloc(mesh.points.count, sizeof *model->samples);
    for (const int *row = order; row < order + mesh.points.count; row++)
        if (mesh.standing[*row] >= 0) {
            model->samples[model->sample_count++] = (struct sample){
                mesh.points.at[*row], mesh.flat[*row],     .weight = (float)mesh.standing[*row],
                .row = *row,          .face = faces[*row], .edge = -1};
            loose += faces[*row] < 0;
        }
    free(order);
    free(faces);
    if (loose == 0)
        return;
    struct pc_triangle_tree tree = pc_build_triangle_tree(mesh.points.at, mesh.triangles);
#pragma omp parallel for schedule(dynamic, 1024)
    for (int i = 0; i < model->sample_count; i++) {
        struct sample *sample = &model->samples[i];
        if (sample->face >= 0)
            continue;
        struct pc_closest closest = pc_closest_on_mesh(&tree, sample->at);
        sample->face = builder->owners[closest.triangle];
        sample->in =
            interpolate_pattern(model, mesh.triangles.corners + 3 * closest.triangle, closest.at);
    }
    pc_free_triangle_tree(&tree);
}

static void measure_spacings(struct model *model)
{
    /* A face's own triangle has three points, even if they are all copies. */
    int *counts = pc_alloc_filled(model->face_count, 3);
    for (int i = 0; i < model->sample_count; i++)
        counts[model->samples[i].face] += model->samples[i].weight > 0;
    for (int k = 0; k < model->face_count; k++)
        model->faces[k].spacing = sqrt(model->faces[k].area / counts[k]);
    free(counts);
}

static int tail(const struct builder *builder, int half_edge)
{
    return builder->mesh.triangles.corners[half_edge];
}

/* Whether one edge runs on from a boundary half-edge into the next. */
static bool runs_on(const struct builder *builder, int half_edge, int next)
{
    int mate = builder->mates[half_edge], next_mate = builder->mates[next];
    if (mate < 0 || next_mate < 0)
        return mate < 0 && next_mate < 0;
    return mate != next && pc_next_on_border(builder->twins, next_mate) == mate;
}

/* Starts edges at the sharp corners among `count` open half-edges from loop[first] on. */
static void mark_rim_corners(struct builder *builder, struct pc_ints loop, int first, int count,
                             bool is_closed)
{
    struct vec3 *points = pc_alloc(count, sizeof *points);
    bool *is_corner = pc_alloc_zeroed(count, sizeof *is_corner);
    for (int i = 0; i < count; i++)
        points[i] = lift(builder->mesh.flat[tail(builder, loop.items[(first + i) % loop.count])]);
    double spacing = builder->model->faces[builder->owners[*loop.items / 3]].spacing;
    find_rim_corners(is_corner, points, count, is_closed, spacing);
    for (int i = 0; i < count; i++)
        builder->is_start[loop.items[(first + i) % loop.count]] |= is_corner[i];
    free(is_corner);
    free(points);
}

static int find_start(const struct builder *builder, struct pc_ints loop)
{
    for (int i = 0; i < loop.count; i++)
        if (builder->is_start[loop.items[i]])
            return i;
    return -1;
}

/* Starts a loop without corners at its point farthest from the origin, whatever the pose. */
static void start_closed_loop(struct builder *builder, struct pc_ints loop)
{
    const struct vec3 *at = builder->mesh.points.at;
    int best = *loop.items;
    for (const int *h = loop.items; h < loop.items + loop.count; h++)
        if (vec3_length(at[tail(builder, *h)]) > vec3_length(at[tail(builder, best)]))
            best = *h;
    builder->is_start[best] = true;
    if (builder->mates[best] >= 0)
        builder->is_start[pc_next_on_border(builder->twins, builder->mates[best])] = true;
}

/* True if the loop has no corner of its own. */
static bool mark_starts(struct builder *builder, struct pc_ints loop)
{
    int count = (int)loop.count;
    struct pc_ints starts = {0};
    for (int i = 0; i < count; i++)
        if (!runs_on(builder, loop.items[(i + count - 1) % count], loop.items[i])) {
            builder->is_start[loop.items[i]] = true;
            pc_push(&starts, i);
        }
    for (int k = 0; k < starts.count; k++) {
        int first = starts.items[k];
        int end = k + 1 < starts.count ? starts.items[k + 1] : *starts.items + count;
        if (builder->mates[loop.items[first]] < 0)
            mark_rim_corners(builder, loop, first, end - first, false);
    }
    if (starts.count == 0 && builder->mates[*loop.items] < 0)
        mark_rim_corners(builder, loop, 0, count, true);
    free(starts.items);
    if (find_start(builder, loop) >= 0)
        return false;
    start_closed_loop(builder, loop);
    return true;
}

/* Makes the edge that starts with a half-edge, or its second side. Returns the next start. */
static int add_use(struct builder *builder, int start, bool is_closed)
{
    struct model *model = builder->model;
    int mate = builder->mates[start], number = mate < 0 ? -1 : builder->edges[mate];
    int side = number >= 0, face = builder->owners[start / 3], h = start;
    if (!side) {
        number = model->edge_count++;
        model->edges =
            pc_reserve(model->edges, &builder->capacity, model->edge_count, sizeof *model->edges);
        model->edges[number] = (struct edge){{face, -1}, .is_closed = is_closed};
    }
    struct edge *edge = &model->edges[number];
    struct pc_ints *chain = &edge->chains[side];
    edge->faces[side] = face;
    do {
        builder->edges[h] = number;
        pc_push(chain, tail(builder, h));
        h = pc_next_on_border(builder->twins, h);
    } while (!builder->is_start[h]);
    pc_push(chain, tail(builder, h));
    int last = (int)chain->count - 1;
    for (int i = 0; side && i < last - i; i++) {
        int kept = chain->items[i];
        chain->items[i] = chain->items[last - i];
        chain->items[last - i] = kept;
    }
    for (int i = 0; !side && i < last; i++)
        edge->pace +=
            vec3_distance(model->points[chain->items[i]], model->points[chain->items[i + 1]]) /
            last;
    pc_push(&model->faces[face].uses, 2 * number + side);
    return h;
}

static void add_loop(struct builder *builder, struct pc_ints loop)
{
    bool is_closed = mark_starts(builder, loop);
    int first = loop.items[find_start(builder, loop)], h = first;
    do
        h = add_use(builder, h, is_closed);
    while (h != first);
    struct face *face = &builder->model->faces[builder->owners[first / 3]];
    pc_push(&face->loop_ends, (int)face->uses.count);
}

/* Outer loops, which are anticlockwise, are added first. */
static void add_loops(struct builder *builder, bool are_outer)
{
    const struct vec2 *flat = builder->mesh.flat;
    int count = 3 * builder->mesh.triangles.count;
    bool *is_seen = pc_alloc_zeroed(count, sizeof *is_seen);
    struct pc_ints loop = {0};
    for (int first = 0; first < count; first++) {
        double area = 0;
        struct vec2 origin = flat[tail(builder, first)];
        loop.count = 0;
        for (int h = first; builder->twins[h] < 0 && !is_seen[h];
             h = pc_next_on_border(builder->twins, h)) {
            is_seen[h] = true;
            pc_push(&loop, h);
            area += vec2_cross(vec2_sub(flat[tail(builder, h)], origin),
                               vec2_sub(flat[tail(builder, pc_next(h))], origin));
        }
        if (loop.count && (area > 0) == are_outer)
            add_loop(builder, loop);
    }
    free(loop.items);
    free(is_seen);
}

static void frame_face(struct face *face, const struct model *model)
{
    struct pc_box box = pc_empty_box();
    double pace = face->spacing;
    for (const int *use = face->uses.items; use < face->uses.items + face->uses.count; use++) {
        struct pc_ints chain = model->edges[*use / 2].chains[*use % 2];
        for (int i = 0; i < chain.count; i++)
            pc_grow_box(&box, lift(model->flat[chain.items[i]]));
        pace = pc_max(pace, model->edges[*use / 2].pace);
    }
    struct vec3 size = pc_box_size(box);
    face->low = (struct vec2){box.low.x - margin * pace, box.low.y - margin * pace};
    face->size = (struct vec2){size.x + 2 * margin * pace, size.y + 2 * margin * pace};
}

static int find_fault(const struct builder *builder)
{
    bool *has_boundary = pc_alloc_zeroed(builder->model->face_count, sizeof *has_boundary);
    int count = 3 * builder->mesh.triangles.count, fault = -1;
    for (int h = 0; h < count; h++)
        has_boundary[builder->owners[h / 3]] |= builder->twins[h] == PC_BORDER;
    for (int h = 0; h < count && fault < 0; h++)
        if (builder->mates[h] == PC_BAD_EDGE || !has_boundary[builder->owners[h / 3]])
            fault = h;
    free(has_boundary);
    return fault;
}

int make_model(struct model *model, struct cut_mesh mesh)
{
    int count = 3 * mesh.triangles.count, *welded = pc_alloc(count, sizeof *welded);
    for (int h = 0; h < count; h++)
        welded[h] = mesh.welds[mesh.triangles.corners[h]];
    *model = (struct model){.points = mesh.points.at, .flat = mesh.flat};
    struct builder builder = {
        model,
        mesh,
        pc_find_twins(mesh.triangles, mesh.points.count),
        pc_find_twins((struct pc_triangles){welded, mesh.triangles.count}, mesh.points.count),
        pc_alloc(mesh.triangles.count, sizeof(int)),
        pc_alloc_filled(count, -1),
        .is_start = pc_alloc_zeroed(count, sizeof(bool))};
    find_faces(&builder);
    int fault = find_fault(&builder);
    if (fault < 0) {
        make_samples(&builder);
        measure_spacings(model);
        add_loops(&builder, true);
        add_loops(&builder, false);
        for (int k = 0; k < model->face_count; k++)
            frame_face(&model->faces[k], model);
        add_corners(model, mesh.welds, mesh.points.count);
    }

    free(builder.is_start);
    free(builder.edges);
    free(builder.owners);
    free(builder.mates);
    free(builder.twins);
    free(welded);
    return fault;
}

void free_model(struct model *model)
{
    for (struct face *face = model->faces; face < model->faces + model->face_count; face++) {
        pc_free_surface(&face->surfaces[ALONE]);
        pc_free_surface(&face->surfaces[HELD]);
        pc_free_patch(&face->rest);
        free(face->samples.items);
        free(face->guests.items);
        free(face->uses.items);
        free(face->loop_ends.items);
    }
    for (int k = 0; k < model->edge_count; k++) {
        struct edge *edge = &model->edges[k];
        for (int side = 0; side < 2; side++) {
            free(edge->chains[side].items);
            free_curve(&edge->polygons[side]);
            free_curve(&edge->guides[side]);
        }
        free_envelope(&edge->envelope);
        free(edge->stations);
        free(edge->rim);
    }
    for (int k = 0; k < model->corner_count; k++) {
        free(model->corners[k].wedges.items);
        free(model->corners[k].ends.items);
    }
    free(model->faces);
    free(model->edges);
    free(model->wedges);
    free(model->corners);
    free(model->samples);
}
