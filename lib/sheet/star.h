/* Each point's own view of the surface: its Delaunay neighbours in its tangent plane. */
#ifndef PC_SHEET_STAR_H
#define PC_SHEET_STAR_H

#include "tree.h"

enum {
    PC_STAR_SIZE = 14, /* fills a cache line; one random point in ten million has more */
    PC_GAP = -1        /* in a ring, a direction with no neighbour within reach */
};

struct pc_star {
    int ring[PC_STAR_SIZE]; /* in order around the point, either way round */
    float radius;    /* the circumradius that is typical of its triangles; 0 if it has none */
    uint16_t agreed; /* bit i: the triangle of ring[i] and its successor is in all three stars */
    uint8_t count;
};

static inline int pc_star_after(const struct pc_star *star, int place)
{
    return place + 1 < star->count ? place + 1 : 0;
}

/* The place of a point in the ring, or -1. */
static inline int pc_star_place(const struct pc_star *star, int point)
{
    unsigned matches = 0;
    for (int i = 0; i < PC_STAR_SIZE; i++)
        matches |= (unsigned)(star->ring[i] == point) << i;
    return __builtin_ffs((int)matches) - 1;
}

/* Fills in a star for each of the tree's points, all but `agreed`. */
void pc_find_stars(struct pc_star *stars, const struct pc_tree *tree);

/* Sets `agreed`, and returns the share of the stars' triangles that have it. */
double pc_compare_stars(struct pc_star *stars, int count);

/* The local size of triangles at each point, made steady by its neighbours'. */
float *pc_local_sizes(const struct pc_star *stars, int count);

#endif
