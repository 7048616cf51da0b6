#include "rings.h"

#include "alloc.h"
#include "topology.h"

#include <omp.h>
#include <string.h>

enum {
    AHEAD = 48,     /* corners whose rings are fetched in advance */
    MOST_SHARES = 4 /* of the triangles, among threads; each takes an int for every point */
};

static uint64_t mix(uint64_t bits)
{
    bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15;
    return bits ^ bits >> 29;
}

static uint64_t hash_triangle(int a, int b, int c)
{
    return mix(mix((uint64_t)a << 32 | (uint64_t)b) + (uint64_t)c);
}

/* Whether no ring names a point twice, and the hashes of their triangles add up to `sum`, or else
 * to the same from the next corner as from the centre. Looking each triangle up elsewhere would
 * miss the cache; sums compare whole sets in one pass. */
static bool rings_match(struct pc_rings rings, const uint64_t *sum)
{
    uint64_t from_centre = 0, from_next = 0, repeats = 0;
#pragma omp parallel for reduction(+ : from_centre, from_next, repeats) schedule(dynamic, 16384)
    for (int a = 0; a < rings.graph.count; a++) {
        const int *ring = rings.graph.targets + rings.graph.starts[a];
        int degree = pc_degree(rings.graph, a), triangles = pc_ring_triangles(rings, a);
        uint64_t seen = 0;
        for (int i = 0; i < triangles; i++) {
            int b = ring[i], c = ring[i + 1 < degree ? i + 1 : 0];
            from_centre += hash_triangle(a, b, c);
            from_next += sum ? 0 : hash_triangle(b, c, a);
        }
        for (int i = 0; i < degree; seen |= (uint64_t)1 << ring[i++] % 64)
            for (int j = 0; seen >> ring[i] % 64 & 1 && j < i; j++)
                repeats += ring[j] == ring[i];
    }
    return from_centre == (sum ? *sum : from_next) && repeats == 0;
}

bool pc_rings_agree(struct pc_rings rings, struct pc_triangles triangles)
{
    uint64_t sum = 0;
#pragma omp parallel for reduction(+ : sum) schedule(dynamic, 16384)
    for (int h = 0; h < 3 * triangles.count; h += 3) {
        int a = triangles.corners[h], b = triangles.corners[h + 1], c = triangles.corners[h + 2];
        sum += hash_triangle(a, b, c) + hash_triangle(b, c, a) + hash_triangle(c, a, b);
    }
    return rings_match(rings, triangles.count ? &sum : NULL);
}

struct pc_triangles pc_triangles_of_rings(struct pc_rings rings)
{
    /* Every candidate is written, and kept only at its lowest corner: no branch to mispredict. */
    int *corners = pc_alloc((int64_t)rings.graph.starts[rings.graph.count] + 3, sizeof *corners);
    int used = 0;
    for (int a = 0; a < rings.graph.count; a++) {
        const int *ring = rings.graph.targets + rings.graph.starts[a];
        int degree = pc_degree(rings.graph, a), triangles = pc_ring_triangles(rings, a);
        for (int i = 0; i < triangles; i++) {
            int b = ring[i], c = ring[i + 1 < degree ? i + 1 : 0];
            corners[used] = a;
            corners[used + 1] = b;
            corners[used + 2] = c;
            used += 3 * ((a < b) & (a < c));
        }
    }
    return (struct pc_triangles){corners, used / 3};
}

/* A triangle as one of its corners sees it: anticlockwise from one neighbour to another. */
struct wedge {
    int from, to;
};

/* Point i's wedges are wedges[starts[i]] up to wedges[starts[i + 1]], in the triangles' order. */
static struct wedge *sort_wedges(int *starts, struct pc_triangles triangles, int64_t point_count)
{
    const int *corners = triangles.corners;
    int64_t count = 3 * (int64_t)triangles.count;
    int shares = omp_get_max_threads() < MOST_SHARES ? omp_get_max_threads() : MOST_SHARES;
    int *places = pc_alloc_zeroed(shares * point_count, sizeof *places);
#pragma omp parallel for
    for (int share = 0; share < shares; share++)
        for (int64_t h = count * share / shares, end = count * (share + 1) / shares; h < end; h++)
            places[share * point_count + corners[h]]++;
    for (int point = 0, total = starts[0] = 0; point < point_count; starts[++point] = total)
        for (int *place = places + point, share = 0; share < shares; share++) {
            total += place[share * point_count];
            place[share * point_count] = total - place[share * point_count];
        }
    struct wedge *wedges = pc_alloc(count, sizeof *wedges);
#pragma omp parallel for
    for (int share = 0; share < shares; share++) {
        int *next = places + share * point_count, end = (int)(count * (share + 1) / shares);
        for (int h = (int)(count * share / shares); h < end; h++) {
            if (h + 2 * AHEAD < end) {
                __builtin_prefetch(next + corners[h + 2 * AHEAD]);
                __builtin_prefetch(wedges + next[corners[h + AHEAD]], 1);
            }
            wedges[next[corners[h]]++] =
                (struct wedge){corners[pc_next(h)], corners[pc_previous(h)]};
        }
    }
    free(places);
    return wedges;
}

/* The edge from a ring's centre to a neighbour, as a slot of a hash table. */
struct spoke {
    int neighbour;
    int starting, ending; /* how many wedges do so here */
    int wedge;            /* one that starts here */
    bool is_listed;
};

/* Room for one ring. */
struct ring_builder {
    struct spoke *spokes;
    struct wedge *wedges; /* with slots in place of neighbours */
    int64_t spoke_capacity, wedge_capacity;
};

static int find_spoke(struct spoke *spokes, int bits, int neighbour)
{
    uint64_t slot = (uint64_t)neighbour * 0x9e3779b97f4a7c15 >> (64 - bits);
    while (spokes[slot].neighbour != neighbour && spokes[slot].starting + spokes[slot].ending > 0)
        slot = (slot + 1) & (((uint64_t)1 << bits) - 1);
    spokes[slot].neighbour = neighbour;
    return (int)slot;
}

static bool joins_wedges(const struct spoke *spoke)
{
    return spoke->starting == 1 && spoke->ending == 1;
}

static int list_once(int *ring, int degree, struct spoke *spoke)
{
    if (!spoke->is_listed)
        ring[degree++] = spoke->neighbour;
    spoke->is_listed = true;
    return degree;
}

static void index_spokes(struct ring_builder *builder, const struct wedge *wedges, int count)
{
    int bits = 64 - __builtin_clzll(3 * (uint64_t)count | 16);
    builder->spokes = pc_reserve(builder->spokes, &builder->spoke_capacity, (int64_t)1 << bits,
                                 sizeof(struct spoke));
    builder->wedges = pc_reserve(builder->wedges, &builder->wedge_capacity, count, sizeof *wedges);
    struct spoke *spokes = memset(builder->spokes, 0, sizeof *spokes << bits);
    for (int i = 0; i < count; i++) {
        int from = find_spoke(spokes, bits, wedges[i].from);
        spokes[from].starting++;
        spokes[from].wedge = i;
        int to = find_spoke(spokes, bits, wedges[i].to);
        spokes[to].ending++;
        builder->wedges[i] = (struct wedge){from, to};
    }
}

/* Writes a point's ring over its wedges, open fans first, and returns its degree. */
static int chain_wedges(uint8_t *rim, struct wedge *own, int count, struct ring_builder *builder)
{
    index_spokes(builder, own, count);
    struct spoke *spokes = builder->spokes;
    const struct wedge *wedges = builder->wedges;
    int *ring = (int *)own, degree = 0, chained = 0;
    for (int closed = 0; closed < 2 && chained < count; closed++)
        for (int first = count - 1; first >= 0 && chained < count; first--) {
            struct spoke *start = &spokes[wedges[first].from], *spoke = NULL;
            if (closed ? start->is_listed : joins_wedges(start))
                continue;
            *rim |= !closed;
            degree = list_once(ring, degree, start);
            int wedge = first;
            do {
                spoke = &spokes[wedges[wedge].to];
                degree = list_once(ring, degree, spoke);
                wedge = spoke->wedge;
                chained++;
            } while (spoke != start && joins_wedges(spoke));
        }
    return degree;
}

struct pc_rings pc_rings_of_triangles(struct pc_triangles triangles, int point_count)
{
    int *firsts = pc_alloc(point_count + 1, sizeof *firsts);
    struct wedge *wedges = sort_wedges(firsts, triangles, point_count);
    int *starts = pc_alloc_zeroed(point_count + 1, sizeof *starts);
    uint8_t *rim = pc_alloc_zeroed(point_count, sizeof *rim);
#pragma omp parallel if (point_count > 8192)
    {
        struct ring_builder builder = {0};
#pragma omp for schedule(dynamic, 8192)
        for (int point = 0; point < point_count; point++)
            if (firsts[point + 1] > firsts[point])
                starts[point + 1] = chain_wedges(&rim[point], wedges + firsts[point],
                                                 firsts[point + 1] - firsts[point], &builder);
        free(builder.spokes);
        free(builder.wedges);
    }
    for (int point = 0; point < point_count; point++)
        starts[point + 1] += starts[point];
    int *targets = pc_alloc((int64_t)starts[point_count] + 1, sizeof *targets);
#pragma omp parallel for if (point_count > 8192)
    for (int point = 0; point < point_count; point++)
        memcpy(targets + starts[point], wedges + firsts[point],
               (size_t)(starts[point + 1] - starts[point]) * sizeof *targets);
    free(wedges);
    free(firsts);
    return (struct pc_rings){{starts, targets, point_count}, rim};
}

void pc_free_graph(struct pc_graph graph)
{
    free((void *)graph.starts);
    free((void *)graph.targets);
}

void pc_free_rings(struct pc_rings rings)
{
    pc_free_graph(rings.graph);
    free((void *)rings.rim);
}
