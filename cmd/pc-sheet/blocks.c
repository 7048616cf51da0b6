/* Growth on all threads. Points are in spatial order, so a run of them is a block of space. For
 * each cost in turn, the blocks grow inside themselves, and one thread then takes the edges that
 * they have left. The blocks depend on the points alone, and so does the mesh. */
#include "edits.h"
#include "growth.h"

#include <string.h>

enum {
    OUTER = -1,
    LEAST_BLOCK = 8192, /* in points; a smaller block would be mostly its own rim */
    MOST_BLOCKS = 64,
    SELDOM = 10 /* with room for under one triangle to so many points, blocks cost what they save */
};

struct block {
    struct growth growth;
    struct pc_mesh mesh; /* shares the arrays, and adds its triangles from `first_triangle` on */
    int first_triangle;
};

struct division {
    struct block *blocks;
    int count, size; /* of the blocks, and the points in each */
    int8_t *inner_of;
    int rooms[MOST_BLOCKS], room; /* the most triangles that each can add, and that all can */
};

/* By Euler's formula, two triangles for each unused point and one for each on the border. */
static struct division divide(const struct pc_mesh *mesh)
{
    int count = mesh->points.count;
    struct division division = {.count = 1};
    while (division.count < MOST_BLOCKS && 2 * division.count * LEAST_BLOCK <= count)
        division.count *= 2;
    division.size = count / division.count + 1;
#pragma omp parallel for if (division.count > 1)
    for (int block = 0; block < division.count; block++) {
        int room = 0, first = block * division.size;
        for (int point = first; point < count && point - first < division.size; point++)
            room += mesh->leaving[point] < 0 ? 2 : pc_on_border(mesh, point);
        division.rooms[block] = room;
    }
    for (int block = 0; block < division.count; block++)
        division.room += division.rooms[block];
    return division;
}

/* Takes from each block the points whose stars reach out of it. Frees `blocks`. */
static int8_t *peel(int8_t *blocks, const struct star *stars, int count)
{
    int8_t *inner = pc_alloc(count, sizeof *inner);
#pragma omp parallel for
    for (int point = 0; point < count; point++) {
        bool leaves = false;
        for (int i = 0; i < STAR_SIZE; i++)
            leaves |=
                blocks[stars[point].ring[i] == GAP ? point : stars[point].ring[i]] != blocks[point];
        inner[point] = (int8_t)(leaves ? OUTER : blocks[point]);
    }
    free(blocks);
    return inner;
}

/* A search looks at two rings of stars. */
static int8_t *find_inner_points(const struct front *front, int size)
{
    int count = front->mesh->points.count;
    int8_t *blocks = pc_alloc(count, sizeof *blocks);
    for (int first = 0; first < count; first += size)
        memset(blocks + first, first / size, (size_t)(count - first < size ? count - first : size));
    return peel(peel(blocks, front->stars, count), front->stars, count);
}

/* The whole keeps room for all triangles to come, and each block has its own after that. The same
 * goes for the names of loops. */
static void start_blocks(struct division *division, struct growth *whole)
{
    struct pc_mesh *mesh = whole->front.mesh;
    int first = mesh->count + division->room;
    if (mesh->capacity < first + (int64_t)division->room) {
        mesh->capacity = first + (int64_t)division->room;
        mesh->corners = pc_resize(mesh->corners, mesh->capacity, 3 * sizeof(int));
        mesh->twins = pc_resize(mesh->twins, mesh->capacity, 3 * sizeof(int));
    }
    division->inner_of = find_inner_points(&whole->front, division->size);
    division->blocks = pc_alloc(division->count, sizeof *division->blocks);
    for (int i = 0; i < division->count; i++) {
        struct block *block = &division->blocks[i];
        *block = (struct block){.growth = {whole->front, whole->loop, whole->cost,
                                           .loop_count = whole->loop_count,
                                           .inner_of = division->inner_of, .block = i},
                                .mesh = *mesh,
                                .first_triangle = first};
        block->mesh.count = first;
        block->growth.front.mesh = &block->mesh;
        block->growth.front.memos = pc_alloc_zeroed(MEMOS, sizeof(struct memo));
        first += division->rooms[i];
        whole->loop_count += division->rooms[i] / 2;
    }
}

/* Passes the queued edges of one cost to their blocks. The outer ones stay. */
static void hand_out(const struct division *division, struct growth *whole, int cost)
{
    struct queue *queue = &whole->queues[cost];
    int64_t kept = queue->done;
    for (int64_t i = queue->done; i < queue->points.count; i++) {
        int point = queue->points.items[i];
        if (division->inner_of[point] == OUTER)
            queue->points.items[kept++] = point;
        else if (whole->cost[point] == cost)
            enqueue(&division->blocks[division->inner_of[point]].growth, point, cost);
    }
    queue->points.count = kept;
}

static void take_back(struct growth *whole, struct pc_ints *points)
{
    for (int64_t i = 0; i < points->count; i++)
        enqueue(whole, points->items[i], whole->cost[points->items[i]]);
    points->count = 0;
}

static void end_block(struct growth *whole, struct block *block, int limit)
{
    struct pc_mesh *mesh = whole->front.mesh;
    for (int triangle = block->first_triangle; triangle < block->mesh.count; triangle++)
        move_triangle(mesh, triangle, mesh->count++);
    for (int cost = limit; cost < COSTS; cost++)
        take_back(whole, &block->growth.queues[cost].points);
    free(block->growth.front.memos);
    free_queues(&block->growth);
}

void grow_in_blocks(struct growth *growth, int limit)
{
    struct division division = divide(growth->front.mesh);
    if (division.count == 1 || division.room < growth->front.mesh->points.count / SELDOM) {
        grow(growth, limit);
        return;
    }
    start_blocks(&division, growth);
    for (int cost = 0; cost < limit; cost++) {
        hand_out(&division, growth, cost);
#pragma omp parallel for schedule(dynamic)
        for (int i = 0; i < division.count; i++)
            grow(&division.blocks[i].growth, cost + 1);
        for (int i = 0; i < division.count; i++)
            take_back(growth, &division.blocks[i].growth.deferred);
        grow(growth, cost + 1);
    }
    for (int i = 0; i < division.count; i++)
        end_block(growth, &division.blocks[i], limit);
    free(division.blocks);
    free(division.inner_of);
}
