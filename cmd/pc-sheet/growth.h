/* The border edges of a growing mesh, queued by the cost of their triangles. */
#ifndef GROWTH_H
#define GROWTH_H

#include "front.h"

enum { IDLE = COSTS }; /* the cost of an edge that is in no queue */

struct queue {
    struct pc_ints points;
    int64_t done;
};

/* Border edges go by the point that they leave. */
struct growth {
    struct front front;
    int *loop;
    uint8_t *cost;
    struct queue queues[COSTS];
    struct pc_ints joined; /* the parts, as disjoint sets */
    int least_cost, loop_count;

    /* Growth within a block takes only edges among its inner points. `inner_of` names the block
     * that each point is well inside, and is NULL for growth of the whole. */
    const int8_t *inner_of;
    int block;
    struct pc_ints deferred; /* the edges that it has left */
};

void enqueue(struct growth *growth, int point, int cost);

/* Queues an edge to be looked at when its turn comes, since by then many have been covered. */
void look_again(struct growth *growth, int point);

/* Notes that a new border edge leaves `point`. That may unblock the edges on either side. */
void open_edge(struct growth *growth, int point);

void name_loop(struct growth *growth, int point, int name);

/* Joins the edge from a to the one from `facing` by two triangles, of which one has the apex. */
void bridge(struct growth *growth, int a, int apex, int facing);

/* Adds triangles for as long as there is one that costs less than the limit. */
void grow(struct growth *growth, int limit);

/* The same, on all threads if much is left to grow. */
void grow_in_blocks(struct growth *growth, int limit);

void free_queues(struct growth *growth);

#endif
