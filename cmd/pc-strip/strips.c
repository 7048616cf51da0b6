#include "strips.h"

#include <stdbool.h>

enum { NONE = -1 };

/* The corner that follows the triangle's edge from `from` to `to`, or NONE if it has no such edge.
 */
static int corner_after(const int corners[3], int from, int to)
{
    for (int i = 0; i < 3; i++)
        if (corners[i] == from && corners[(i + 1) % 3] == to)
            return corners[(i + 2) % 3];
    return NONE;
}

/* A strip of one triangle can still be turned, to end in whichever edge the next one shares. */
static void turn_towards(int first[3], const int corners[3])
{
    for (int turn = 0; turn < 3 && corner_after(corners, first[2], first[1]) == NONE; turn++) {
        int head = first[0];
        first[0] = first[1];
        first[1] = first[2];
        first[2] = head;
    }
}

static void push(struct strips *strips, int index)
{
    pc_push(&strips->indices, index);
    strips->open++;
}

static bool continue_strip(struct strips *strips, const int corners[3])
{
    int *tail = strips->indices.items + strips->indices.count - 3;
    if (strips->open == 3)
        turn_towards(tail, corners);
    int x = tail[0], y = tail[1], z = tail[2];
    bool reversed = strips->open % 2;
    int next = reversed ? corner_after(corners, z, y) : corner_after(corners, y, z);
    if (next == NONE) {
        next = reversed ? corner_after(corners, x, z) : corner_after(corners, z, x);
        if (next == NONE)
            return false;
        tail[2] = x; /* the swap: x y x z draws the same as x y z */
        push(strips, z);
    }
    push(strips, next);
    return true;
}

void add_triangle(struct strips *strips, int a, int b, int c)
{
    if (strips->open && continue_strip(strips, (const int[]){a, b, c}))
        return;
    if (strips->indices.count)
        pc_push(&strips->indices, RESTART);
    strips->open = 0;
    push(strips, a);
    push(strips, b);
    push(strips, c);
}

void finish_strip(struct strips *strips)
{
    strips->open = 0;
}

struct pc_ints draw_strips(const struct strips *strips)
{
    const int *at = strips->indices.items;
    struct pc_ints corners = {0};
    for (int64_t i = 0, run = 0; i < strips->indices.count; i++) {
        run = at[i] == RESTART ? 0 : run + 1;
        if (run < 3 || at[i] == at[i - 2]) /* a swap is the only repeat that add_triangle makes */
            continue;
        pc_push(&corners, at[run % 2 ? i - 2 : i - 1]);
        pc_push(&corners, at[run % 2 ? i - 1 : i - 2]);
        pc_push(&corners, at[i]);
    }
    return corners;
}
