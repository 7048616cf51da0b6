/* Grows each part from a seed, always by the triangle of least cost.
 *
 * The mesh is a manifold at every step. Where the border meets itself it may split in two, but two
 * loops are never joined, for that makes a handle; so a false contact between two sheets stays a
 * small gap. Only loops that face each other along a long seam are joined, at the very end. */
#include "edits.h"
#include "growth.h"

#include <string.h>

enum {
    CONFIDENT_COST = 3, /* bends under twenty degrees, so that a part stops at a crease */
    LEAST_CORE = 1000,  /* in points; growth joins smaller stretches to their surroundings better */
    LEAST_CONFIDENT_PART = 200 /* in triangles; smaller ones also arise among tangles */
};

/* Starts a part with a triangle of the point's star, if one is agreed on and still unused. */
static bool seed_part(struct growth *growth, int a)
{
    const struct star *star = &growth->front.stars[a];
    struct pc_mesh *mesh = growth->front.mesh;
    for (int i = 0; star->standing == ON_SURFACE && i < star->count; i++) {
        int b = star->ring[i], c = star->ring[star_after(star, i)];
        if (!(star->agreed >> i & 1) || mesh->leaving[b] >= 0 || mesh->leaving[c] >= 0 ||
            growth->front.stars[b].standing != ON_SURFACE ||
            growth->front.stars[c].standing != ON_SURFACE || !is_small(&growth->front, a, b, c))
            continue;
        double facing = facing_scanner(&growth->front, a, b, c);
        if (fabs(facing) < least_facing)
            continue;
        if (facing < 0) {
            c = b;
            b = star->ring[star_after(star, i)];
        }
        pc_add_triangle(mesh, a, b, c, PC_BORDER, PC_BORDER, PC_BORDER);
        int *parts = growth->front.parts;
        parts[a] = parts[b] = parts[c] = (int)growth->joined.count;
        pc_push(&growth->joined, parts[a]);
        growth->loop[a] = growth->loop_count++;
        growth->front.before[a] = c;
        open_edge(growth, a);
        open_edge(growth, b);
        open_edge(growth, c);
        return true;
    }
    return false;
}

static void look_along_loop(struct growth *growth, int start)
{
    int point = start;
    do
        look_again(growth, point);
    while ((point = next_point(&growth->front, point)) != start);
}

static void join_loops(struct growth *growth, int a, int apex, int facing)
{
    name_loop(growth, facing, growth->loop[a]);
    pc_join_sets(growth->joined.items, growth->front.parts[a], growth->front.parts[facing]);
    bridge(growth, a, apex, facing);
}

static void close_seams(struct pc_ints *floors, struct growth *growth, const struct tree *tree)
{
    const struct pc_mesh *mesh = growth->front.mesh;
    struct pc_loops loops = find_loops(mesh);
    bool *tried = pc_alloc_zeroed(growth->loop_count, sizeof *tried);
    for (int i = 0, known = growth->loop_count; i < loops.starts[loops.count]; i++) {
        int point = loops.points[i];
        if (!pc_on_border(mesh, point) || growth->loop[point] >= known ||
            tried[growth->loop[point]])
            continue;
        struct bridge seam = find_seam(&growth->front, growth->loop, point, tree);
        if (seam.facing < 0) {
            tried[growth->loop[point]] = true;
            continue;
        }
        list_floors(floors, &growth->front, tree, point);
        join_loops(growth, seam.point, seam.apex, seam.facing);
        look_along_loop(growth, seam.point);
        grow(growth, COSTS);
    }
    free(tried);
    pc_free_loops(&loops);
}

static void turn_to_scanner(const struct front *front, int part_count)
{
    struct pc_mesh *mesh = front->mesh;
    double *votes = pc_alloc_zeroed(part_count, sizeof *votes);
    for (const int *c = mesh->corners; c < mesh->corners + 3 * mesh->count; c += 3)
        votes[front->parts[c[0]]] += facing_scanner(front, c[0], c[1], c[2]);
    for (int triangle = 0; triangle < mesh->count; triangle++)
        if (votes[front->parts[mesh->corners[3 * triangle]]] < 0)
            turn_triangle(mesh, triangle);
    free(votes);
}

static void start_from_core(struct growth *growth)
{
    for (int part = 0, count = lay_core(&growth->front, LEAST_CORE); part < count; part++)
        pc_push(&growth->joined, part);
    if (growth->front.scanner)
        turn_to_scanner(&growth->front, (int)growth->joined.count);
    struct pc_loops loops = find_loops(growth->front.mesh);
    for (; growth->loop_count < loops.count; growth->loop_count++)
        for (int i = loops.starts[growth->loop_count]; i < loops.starts[growth->loop_count + 1];
             i++) {
            int point = loops.points[i];
            growth->loop[point] = growth->loop_count;
            growth->front.before[next_point(&growth->front, point)] = point;
            look_again(growth, point);
        }
    pc_free_loops(&loops);
}

/* Grows every large stretch of surface that costs little, each from its own seed, so that none
 * takes its orientation from a costly triangle. */
static void grow_confident_parts(struct growth *growth)
{
    struct pc_mesh *mesh = growth->front.mesh;
    grow_in_blocks(growth, CONFIDENT_COST);
    bool *tried = pc_alloc_zeroed(mesh->points.count, sizeof *tried);
    for (int point = 0; point < mesh->points.count; point++) {
        int before = mesh->count;
        if (mesh->leaving[point] >= 0 || tried[point] ||
            !star_is_agreed(&growth->front.stars[point]) || !seed_part(growth, point))
            continue;
        grow(growth, CONFIDENT_COST);
        if (mesh->count - before >= LEAST_CONFIDENT_PART)
            continue;
        for (int h = 3 * before; h < 3 * mesh->count; h++) {
            mesh->leaving[mesh->corners[h]] = growth->front.parts[mesh->corners[h]] = -1;
            tried[mesh->corners[h]] = true;
        }
        mesh->count = before;
        growth->joined.count--;
    }
    free(tried);
}

/* Starts a part wherever growth has not reached. */
static void grow_other_parts(struct growth *growth)
{
    grow_in_blocks(growth, COSTS);
    for (int point = 0; point < growth->front.mesh->points.count; point++)
        if (growth->front.mesh->leaving[point] < 0 && seed_part(growth, point))
            grow(growth, COSTS);
}

static void join_parts(struct growth *growth)
{
    struct pc_loops loops = find_loops(growth->front.mesh);
    struct pc_ints bridges = plan_joints(&growth->front, loops, (int)growth->joined.count);
    for (int64_t i = 0; i < bridges.count; i += 2)
        join_loops(growth, bridges.items[i], bridges.items[i + 1], bridges.items[i + 1]);
    for (int i = 0; bridges.count && i < loops.starts[loops.count]; i++)
        look_again(growth, loops.points[i]);
    free(bridges.items);
    pc_free_loops(&loops);
    grow_in_blocks(growth, COSTS);
}

/* Numbers the sets of joined parts from 0. A set's root comes before its other members. */
static void number_parts(struct surface *surface, struct pc_ints joined)
{
    int *numbers = pc_alloc(joined.count, sizeof *numbers);
    surface->part_count = 0;
    for (int part = 0; part < joined.count; part++) {
        int root = pc_find_set(joined.items, part);
        numbers[part] = root == part ? surface->part_count++ : numbers[root];
    }
#pragma omp parallel for
    for (int point = 0; point < surface->mesh.points.count; point++)
        surface->parts[point] = surface->parts[point] < 0 ? -1 : numbers[surface->parts[point]];
    free(numbers);
}

static void grow_once(struct pc_ints *floors, struct surface *surface, const struct survey *survey,
                      const bool *is_late)
{
    int count = surface->mesh.points.count;
    struct growth growth = {.front = {&surface->mesh, survey->stars, survey->sizes,
                                      survey->has_scanner ? &survey->scanner : NULL, is_late,
                                      surface->parts, pc_alloc_zeroed(count, sizeof(int)),
                                      pc_alloc_zeroed(MEMOS, sizeof(struct memo))},
                            .loop = pc_alloc_zeroed(count, sizeof(int)),
                            .cost = memset(pc_alloc(count, 1), IDLE, (size_t)count)};
    start_from_core(&growth);
    surface->core_count = surface->mesh.count;
    grow_confident_parts(&growth);
    grow_other_parts(&growth);
    if (growth.joined.count > 1)
        join_parts(&growth);
    close_seams(floors, &growth, &survey->tree);
    number_parts(surface, growth.joined);
    free_queues(&growth);
    free(growth.joined.items);
    free(growth.front.memos);
    free(growth.front.before);
    free(growth.loop);
    free(growth.cost);
}

/* If a handle may be a blind hole, the mesh is grown again with its floor last. The seam then falls
 * there, where it can be judged. */
void grow_surface(struct surface *surface, const struct survey *survey)
{
    struct pc_ints floors = {0};
    grow_once(&floors, surface, survey, NULL);
    if (floors.count) {
        bool *is_late = pc_alloc_zeroed(surface->mesh.points.count, sizeof *is_late);
        for (int64_t i = 0; i < floors.count; i++)
            is_late[floors.items[i]] = true;
        grow_once(&floors, surface, survey, is_late);
        free(is_late);
    }
    free(floors.items);
}
