/* The steps of growth, each of which keeps the mesh a manifold. */
#include "growth.h"

void enqueue(struct growth *growth, int point, int cost)
{
    growth->cost[point] = (uint8_t)cost;
    if (cost == IDLE)
        return;
    pc_push(&growth->queues[cost].points, point);
    growth->least_cost = cost < growth->least_cost ? cost : growth->least_cost;
}

void look_again(struct growth *growth, int point)
{
    if (growth->cost[point] != 0)
        pc_push(&growth->queues[0].points, point);
    growth->cost[point] = 0;
    growth->least_cost = 0;
}

void open_edge(struct growth *growth, int point)
{
    int after = next_point(&growth->front, point), before = growth->front.before[point];
    growth->front.before[after] = point;
    growth->loop[after] = growth->loop[point];
    look_again(growth, point);
    if (growth->cost[before] != 0)
        look_again(growth, before);
    if (growth->cost[after] != 0)
        look_again(growth, after);
}

static void extend(struct growth *growth, int a, int apex)
{
    pc_extend(growth->front.mesh, growth->front.mesh->leaving[a], apex);
    growth->front.parts[apex] = growth->front.parts[a];
    open_edge(growth, a);
    open_edge(growth, apex);
}

static void close_corner(struct growth *growth, int before, int corner)
{
    pc_close_corner(growth->front.mesh, before, corner);
    if (pc_on_border(growth->front.mesh, before))
        open_edge(growth, before);
}

void name_loop(struct growth *growth, int point, int name)
{
    for (; growth->loop[point] != name; point = next_point(&growth->front, point))
        growth->loop[point] = name;
}

void bridge(struct growth *growth, int a, int apex, int facing)
{
    struct pc_mesh *mesh = growth->front.mesh;
    int c = facing, ab = mesh->leaving[a], cd = mesh->leaving[c];
    int first = pc_add_triangle(mesh, pc_head(mesh, ab), a, c, ab, PC_BORDER, PC_BORDER);
    pc_add_triangle(mesh, pc_head(mesh, cd), c, a, cd, first + 1, PC_BORDER);
    open_edge(growth, a);
    open_edge(growth, c);
    if (apex != c) /* the other diagonal, between the edges' ends */
        pc_flip(mesh, 3 * mesh->count - 2);
}

static void defer(struct growth *growth, int point, int cost)
{
    growth->cost[point] = (uint8_t)cost;
    pc_push(&growth->deferred, point);
}

static bool is_inner(const struct growth *growth, int point)
{
    return !growth->inner_of || growth->inner_of[point] == growth->block;
}

/* Whether a triangle at the edge depends on no point of another block, and changes none. */
static bool is_inside(const struct growth *growth, int a)
{
    const struct front *front = &growth->front;
    return !growth->inner_of || (is_inner(growth, a) && is_inner(growth, front->before[a]) &&
                                 is_inner(growth, front->before[front->before[a]]) &&
                                 is_inner(growth, next_point(front, a)) &&
                                 is_inner(growth, next_point(front, next_point(front, a))));
}

/* Of the loops that a bridge would leave through a and through c, the point of the shorter; or -1
 * if both leave the block. The time is bounded by that loop's length. */
static int shorter_side(const struct growth *growth, int a, int c)
{
    int p = next_point(&growth->front, c), q = next_point(&growth->front, a);
    while (p != a && q != c && (is_inner(growth, p) || is_inner(growth, q))) {
        p = is_inner(growth, p) ? next_point(&growth->front, p) : p;
        q = is_inner(growth, q) ? next_point(&growth->front, q) : q;
    }
    return p == a ? a : q == c ? c : -1;
}

/* Splits a loop where it meets itself, if both sides propose that. False if a block cannot tell. */
static bool split_loop(struct growth *growth, int a, int apex)
{
    if (!is_inside(growth, apex) || !is_inside(growth, growth->front.before[apex]))
        return false;
    int facing = facing_edge(&growth->front, a, apex);
    int side = facing < 0 ? -1 : shorter_side(growth, a, facing);
    if (side >= 0) {
        bridge(growth, a, apex, facing);
        name_loop(growth, side, growth->loop_count++);
    }
    return facing < 0 || side >= 0;
}

static void advance(struct growth *growth, int a, int apex, int cost)
{
    const struct front *front = &growth->front;
    int b = next_point(front, a);
    if (front->mesh->leaving[apex] < 0) {
        extend(growth, a, apex);
    } else if (apex == next_point(front, b)) {
        close_corner(growth, a, b);
    } else if (apex == front->before[a]) {
        close_corner(growth, apex, a);
    } else if (growth->loop[apex] == growth->loop[a] && !split_loop(growth, a, apex)) {
        defer(growth, a, cost);
    }
}

void grow(struct growth *growth, int limit)
{
    while (growth->least_cost < limit) {
        int cost = growth->least_cost;
        struct queue *queue = &growth->queues[cost];
        if (queue->done == queue->points.count) {
            queue->done = queue->points.count = 0;
            growth->least_cost++;
            continue;
        }
        int point = queue->points.items[queue->done++];
        if (growth->cost[point] != cost)
            continue;
        growth->cost[point] = IDLE;
        if (!pc_on_border(growth->front.mesh, point))
            continue;
        if (!is_inside(growth, point)) {
            defer(growth, point, cost);
            continue;
        }
        struct proposal proposal = propose(&growth->front, point, cost);
        if (proposal.apex >= 0 && proposal.cost <= cost)
            advance(growth, point, proposal.apex, cost);
        else
            enqueue(growth, point, proposal.apex < 0 ? IDLE : proposal.cost);
    }
}

void free_queues(struct growth *growth)
{
    for (int cost = 0; cost < COSTS; cost++)
        free(growth->queues[cost].points.items);
    free(growth->deferred.items);
}
