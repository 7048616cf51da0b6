/* Each point's own view of the surface: its Delaunay neighbours in its tangent plane. */
#ifndef STAR_H
#define STAR_H

#include "geom/plane.h"
#include "tree.h"

#include <omp.h>

enum {
    STAR_SIZE = 12, /* one random point in ten thousand has more, and its star gets a gap */
    EVEN_STAR = 3,  /* an even star has no triangle over this many times its typical one */
    SPREAD_UNIT = 32,
    GAP = -1 /* in a ring, a direction with no neighbour within reach */
};

enum standing {
    ON_SURFACE,
    HOVERING, /* over a surface that is whole without it; it is only taken in if it lies close */
    CLUTTER   /* one of many that fill space; it stays out of the mesh */
};

struct star {
    int ring[STAR_SIZE]; /* in order around the point, either way round */
    uint16_t agreed;  /* bit i: the triangle of ring[i] and its successor is in all three stars */
    uint16_t opposed; /* bit i: that triangle runs the other way round in the star of ring[i] */
    uint8_t count;
    uint8_t spread;   /* on flat ground, its largest radius in 32nds of the typical one; else 0 */
    bool is_plain;    /* it is on flat ground, and all its triangles are agreed on and small */
    uint8_t standing; /* an enum standing */
};

/* Points whose second variance is under this share of the first lie so nearly along a line that
 * their plane means nothing. */
static const double line_like = 0.06;

static inline bool is_line(const struct pc_plane *plane)
{
    return plane->variances[1] <= line_like * plane->variances[0];
}

static inline int star_after(const struct star *star, int place)
{
    return place + 1 < star->count ? place + 1 : 0;
}

static inline int star_before(const struct star *star, int place)
{
    return (place ? place : star->count) - 1;
}

static inline bool star_is_agreed(const struct star *star)
{
    return star->agreed + 1 == 1 << star->count;
}

static inline int star_triangles(const struct star *star)
{
    int triangles = 0;
    for (int i = 0; i < star->count; i++)
        triangles += star->ring[i] != GAP && star->ring[star_after(star, i)] != GAP;
    return triangles;
}

/* The place of a point in the ring, or -1. */
static inline int star_place(const struct star *star, int point)
{
    typedef int four __attribute__((vector_size(4 * sizeof(int)), aligned(4), may_alias));
    const int *ring = star->ring;
    four places = ((*(const four *)ring == point) & (four){1, 2, 3, 4}) |
                  ((*(const four *)(ring + 4) == point) & (four){5, 6, 7, 8}) |
                  ((*(const four *)(ring + 8) == point) & (four){9, 10, 11, 12});
    int place = (places[0] | places[1] | places[2] | places[3]) - 1;
    return place < star->count ? place : -1;
}

/* The corners of a grid's squares lie on one circle, so their stars would each pick a diagonal by
 * rounding. A slight shear of every offset settles all such ties the same way. */
static inline struct vec3 sheared(struct vec3 p)
{
    const double shear = 0.004;
    struct vec3 askew = {0.9 * p.y + 0.4 * p.x, 0.7 * p.z, 0.5 * p.x - 0.3 * p.z};
    return vec3_add(p, vec3_scale(askew, shear));
}

/* In local triangle radii. Random points rarely make longer edges, and such a gap is filled later;
 * at a rim, this keeps the mesh from reaching across bays. */
static const double longest_edge = 5;

/* How many turns of a loop a thread takes at a time. Threads that fill a large array side by side
 * would each wait for the same fresh page. */
static inline int thread_share(int turns)
{
    return 1 + turns / (16 * omp_get_max_threads());
}

struct starfield {
    struct star *stars;
    float *radii; /* for each point, the typical circumradius of its triangles; 0 if it has none */
};

/* Fills in the rings, spreads and radii of the points in so many leaves from the first. */
void find_stars(struct starfield field, const struct tree *tree, int first_leaf, int leaf_count);

struct tally {
    int64_t agreed, triangles;
};

/* Sets `agreed` and `opposed` for the points from `first` to before `end`, and counts the triangles
 * among those. */
struct tally compare_stars(struct star *stars, int first, int end);

/* The local size of triangles at each point, made steady by its neighbours'. Sets `is_plain`. */
float *local_sizes(struct starfield field, int count);

#endif
