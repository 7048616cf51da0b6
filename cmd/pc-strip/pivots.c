/* Strips as a labelling problem. An edge that both its triangles pass through saves a restart, less
 * a swap if they have the same pivot. The pivots that save most in all are sought by max-sum belief
 * propagation (Pearl 1988), reinforced so that it settles. Growing one strip at a time, as is
 * usual, leaves many short scraps between the strips. */
#include "pivots.h"

#include "alloc.h"
#include "scatter.h"

/* Twice as many would save only another hundredth of the indices. */
enum { SWEEPS = 32 };

/* In indices. A new strip needs the restart and two points before its first triangle. */
static const float restart_cost = 3, swap_cost = 1;

/* The share of its belief that a triangle adds to its bias in the last sweep, rising from none in
 * the first. More freezes early mistakes in, and less leaves the beliefs swinging. */
static const float reinforcement = 0.015F;

/* Biases start this far apart at most: enough to break the ties of a regular mesh. */
static const float tie_break = 0.01F;

/* What the mesh beyond a half-edge saves if the pivot is the half-edge's tail or its head, over
 * what it saves if the pivot is the third corner. */
struct message {
    float tail, head;
};

struct triangle {
    struct message heard[3];
    float biases[3];
};

static float larger(float a, float b)
{
    return a > b ? a : b;
}

/* What a triangle tells a neighbour, given the worth of its own three choices without that
 * neighbour. The tail of the neighbour's half-edge is the head of its own. */
static struct message tell(float tail, float head, float apart)
{
    float unjoined = larger(apart, larger(tail, head));
    return (struct message){larger(apart, larger(tail, head - swap_cost) + restart_cost) - unjoined,
                            larger(apart, larger(head, tail - swap_cost) + restart_cost) -
                                unjoined};
}

/* Passes on what one triangle has heard, and returns its best corner. */
static int update(struct triangle *triangles, const int *twins, int index, float rate)
{
    struct triangle *own = &triangles[index];
    const struct message *heard = own->heard;
    float beliefs[3] = {own->biases[0] + heard[0].tail + heard[2].head,
                        own->biases[1] + heard[1].tail + heard[0].head,
                        own->biases[2] + heard[2].tail + heard[1].head};
    float best = larger(beliefs[0], larger(beliefs[1], beliefs[2]));
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        own->biases[k] += rate * (beliefs[k] - best);
        int twin = twins[3 * index + k];
        if (twin >= 0)
            triangles[twin / 3].heard[twin % 3] =
                tell(beliefs[k] - heard[k].tail, beliefs[(k + 1) % 3] - heard[k].head,
                     beliefs[(k + 2) % 3]);
    }
    return (beliefs[0] < best) * (1 + (beliefs[1] < best));
}

int *choose_pivots(const int *twins, int triangle_count)
{
    struct triangle *triangles = pc_alloc_zeroed(triangle_count, sizeof *triangles);
    for (int i = 0; i < triangle_count; i++)
        for (int k = 0; k < 3; k++)
            triangles[i].biases[k] = tie_break * scatter(3 * i + k);

    int *pivots = pc_alloc(triangle_count, sizeof *pivots);
    for (int sweep = 1; sweep <= SWEEPS; sweep++) {
        float rate = reinforcement * (float)sweep / SWEEPS;
        for (int step = 0; step < triangle_count; step++) {
            int i = sweep % 2 ? step : triangle_count - 1 - step;
            pivots[i] = 3 * i + update(triangles, twins, i, rate);
        }
    }
    free(triangles);
    return pivots;
}
