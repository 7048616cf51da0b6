/* Morton order (Morton 1966), refined wherever points share a cell, so that outliers and clusters
 * cost nothing. */
#include "order.h"

#include "alloc.h"
#include "box.h"
#include "topology.h"

#include <omp.h>
#include <string.h>

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    FEW = 48,           /* this many are sorted by insertion */
    MANY = 1 << 21,     /* more points would share the cells of three digits, and get four */
    PARALLEL = 1 << 14, /* fewer points are not worth a second thread */
    SHARES = 16,        /* of a pass over many keys, for the threads */
    AHEAD = 32          /* points that are fetched in advance */
};

static void sort_few(uint64_t *keys, int *items, int count)
{
    for (int i = 1; i < count; i++) {
        uint64_t key = keys[i];
        int item = items[i], j = i;
        for (; j > 0 && keys[j - 1] > key; j--) {
            keys[j] = keys[j - 1];
            items[j] = items[j - 1];
        }
        keys[j] = key;
        items[j] = item;
    }
}

struct keyed {
    uint64_t *keys;
    int *items;
};

/* Sorts by one digit, in shares. Leaves where each digit ends in the last share's places. */
static void distribute(struct keyed to, struct keyed from, int64_t count, int shift,
                       int (*places)[DIGITS], int shares)
{
    memset(places, 0, (size_t)shares * sizeof *places);
#pragma omp parallel for if (shares > 1)
    for (int share = 0; share < shares; share++)
        for (int64_t i = count * share / shares, end = count * (share + 1) / shares; i < end; i++)
            places[share][(from.keys[i] >> shift) % DIGITS]++;
    for (int digit = 0, total = 0; digit < DIGITS; digit++)
        for (int share = 0; share < shares; share++) {
            total += places[share][digit];
            places[share][digit] = total - places[share][digit];
        }
#pragma omp parallel for if (shares > 1)
    for (int share = 0; share < shares; share++)
        for (int64_t i = count * share / shares, end = count * (share + 1) / shares; i < end; i++) {
            int place = places[share][(from.keys[i] >> shift) % DIGITS]++;
            to.keys[place] = from.keys[i];
            to.items[place] = from.items[i];
        }
}

/* Lowest digit first. But many keys are split by their highest, into runs for each core's cache. */
void pc_sort_by_key(uint64_t *keys, int *items, int count)
{
    uint64_t varying = 0;
    for (int i = 0; count > FEW && i < count; i++)
        varying |= keys[i] ^ keys[0];
    if (!varying) {
        sort_few(keys, items, count);
        return;
    }
    bool splits = count >= PARALLEL && omp_get_level() == 0;
    int shares = splits ? SHARES : 1, from = 0;
    int(*places)[DIGITS] = pc_alloc(shares, sizeof *places);
    struct keyed sets[2] = {{keys, items},
                            {pc_alloc(count, sizeof *keys), pc_alloc(count, sizeof *items)}};
    int highest = 64 - DIGIT_BITS - __builtin_clzll(varying | (DIGITS - 1));
    for (int shift = splits ? highest : 0; shift < 64; shift += DIGIT_BITS)
        if ((varying >> shift) % DIGITS) {
            distribute(sets[!from], sets[from], count, shift, places, shares);
            from = !from;
        }
#pragma omp parallel for schedule(dynamic, 4) if (splits)
    for (int run = 0; run < (splits ? DIGITS : from); run++) {
        int at = run ? places[SHARES - 1][run - 1] : 0;
        int size = splits ? places[SHARES - 1][run] - at : count;
        memcpy(keys + at, sets[1].keys + at, (size_t)size * sizeof *keys);
        memcpy(items + at, sets[1].items + at, (size_t)size * sizeof *items);
        if (splits)
            pc_sort_by_key(keys + at, items + at, size);
    }
    free(sets[1].keys);
    free(sets[1].items);
    free(places);
}

/* Puts two zero bits after each bit of a cell number. */
static uint64_t spread_bits(uint64_t bits)
{
    bits = (bits | bits << 16) & 0xff0000ff;
    bits = (bits | bits << 8) & 0xf00f00f00f;
    bits = (bits | bits << 4) & 0xc30c30c30c3;
    return (bits | bits << 2) & 0x249249249249;
}

/* Three axes of a point, from the `first`. Missing ones are 0. */
static inline struct vec3 axes_of(struct pc_coordinates points, int point, int first)
{
    const double *at = points.at + (int64_t)point * points.dimension + first;
    int axes = points.dimension - first;
    return (struct vec3){at[0], axes > 1 ? at[1] : 0, axes > 2 ? at[2] : 0};
}

static inline uint64_t key_of(struct vec3 point, struct vec3 low, double size, int count)
{
    double last = count > MANY ? (1 << 14) - 1 : (1 << 11) - 1;
    return spread_bits((uint64_t)(int)((point.x - low.x) / size * last)) |
           spread_bits((uint64_t)(int)((point.y - low.y) / size * last)) << 1 |
           spread_bits((uint64_t)(int)((point.z - low.z) / size * last)) << 2;
}

/* Keys the points by their cell in a grid over their own box, in the first three axes from which
 * they differ. False if they are all equal. */
static bool make_keys(uint64_t *keys, const int *items, int count, struct pc_coordinates points)
{
    for (int first = 0; first < points.dimension; first += 3) {
        struct pc_box box = pc_empty_box();
        for (int i = 0; i < count; i++)
            pc_grow_box(&box, axes_of(points, items[i], first));
        struct vec3 sides = pc_box_size(box);
        double size = pc_max(sides.x, pc_max(sides.y, sides.z));
        if (!(size > 0))
            continue;
        if (count < PARALLEL) /* even an idle directive costs more than a few keys */
            for (int i = 0; i < count; i++)
                keys[i] = key_of(axes_of(points, items[i], first), box.low, size, count);
        else
#pragma omp parallel for
            for (int i = 0; i < count; i++)
                keys[i] = key_of(axes_of(points, items[i], first), box.low, size, count);
        return true;
    }
    return false;
}

static void put_in_order(int *items, int *firsts, int count, struct pc_coordinates points);

/* Orders the runs of equal keys that start in the stretch from `start`, but for the long ones. */
static void order_runs(struct keyed sorted, int *firsts, int count, int start,
                       struct pc_coordinates points)
{
    const uint64_t *keys = sorted.keys;
    for (int run = start, next = start; run < count && run - start < PARALLEL; run = next) {
        do
            pc_fetch_point(points, sorted.items[next + AHEAD < count ? next + AHEAD : next]);
        while (++next < count && next - run < PARALLEL && keys[next] == keys[run]);
        if (next - run > 1 && next - run < PARALLEL && (run == 0 || keys[run - 1] != keys[run]))
            put_in_order(sorted.items + run, firsts, next - run, points);
    }
}

/* Each level shrinks the box 2,000 times. `firsts`, unless NULL, gets each duplicate's original. */
static void put_in_order(int *items, int *firsts, int count, struct pc_coordinates points)
{
    uint64_t few[FEW], *keys = count <= FEW ? few : pc_alloc(count, sizeof *keys);
    bool differ = make_keys(keys, items, count, points);
    pc_sort_by_key(keys, items, differ ? count : 0);
    for (int i = 1; !differ && firsts && i < count; i++)
        firsts[items[i]] = items[0];
    if (differ && count < PARALLEL)
        order_runs((struct keyed){keys, items}, firsts, count, 0, points);
    else if (differ)
#pragma omp parallel for schedule(dynamic)
        for (int start = 0; start < count; start += PARALLEL)
            order_runs((struct keyed){keys, items}, firsts, count, start, points);
    for (int run = 0, next = 1; differ && run + PARALLEL <= count; run = next++)
        if (keys[run] == keys[run + PARALLEL - 1]) { /* a long run gets all threads */
            while (next < count && keys[next] == keys[run])
                next++;
            put_in_order(items + run, firsts, next - run, points);
        }
    if (keys != few)
        free(keys);
}

int *pc_spatial_order(struct pc_coordinates points)
{
    int *order = pc_new_sets(points.count);
    put_in_order(order, NULL, points.count, points);
    return order;
}

int *pc_first_equals(struct pc_coordinates points, const int *order)
{
    int *first = pc_alloc(points.count, sizeof *first);
    for (int i = 0, leader = 0; i < points.count; i++) {
        pc_fetch_point(points, order[i + AHEAD < points.count ? i + AHEAD : i]);
        const double *a = points.at + (int64_t)order[i] * points.dimension;
        const double *b = points.at + (int64_t)order[leader] * points.dimension;
        for (int axis = 0; axis < points.dimension; axis++)
            leader = a[axis] == b[axis] ? leader : i;
        first[order[i]] = order[leader];
    }
    return first;
}

struct pc_distinct pc_find_distinct(struct pc_coordinates points)
{
    int *rows = pc_new_sets(points.count), *firsts = pc_new_sets(points.count), count = 0;
    put_in_order(rows, firsts, points.count, points);
    bool has_duplicates = false;
    for (int i = 0; i < points.count; i++)
        has_duplicates |= firsts[i] != i;
    for (int i = 0; i < points.count; i++)
        if (!has_duplicates || firsts[rows[i]] == rows[i])
            rows[count++] = rows[i];
    double *at = pc_gather_coordinates(points, rows, count);
    return (struct pc_distinct){{at, count, points.dimension}, rows, firsts};
}

void pc_free_distinct(struct pc_distinct *distinct)
{
    free((void *)distinct->points.at);
    free(distinct->rows);
    free(distinct->firsts);
}

int *pc_invert_order(const int *order, int count)
{
    int *places = pc_alloc(count, sizeof *places);
#pragma omp parallel for if (count >= PARALLEL)
    for (int i = 0; i < count; i++)
        places[order[i]] = i;
    return places;
}

double *pc_gather_coordinates(struct pc_coordinates points, const int *rows, int count)
{
    int64_t dimension = points.dimension;
    double *copy = pc_alloc(count, (size_t)dimension * sizeof *copy);
#pragma omp parallel for if (count >= PARALLEL)
    for (int i = 0; i < count; i++) {
        pc_fetch_point(points, rows[i + AHEAD < count ? i + AHEAD : i]);
        for (int axis = 0; axis < dimension; axis++)
            copy[i * dimension + axis] = points.at[rows[i] * dimension + axis];
    }
    return copy;
}

struct pc_groups pc_group_by_part(const int *parts, int row_count)
{
    uint64_t *keys = pc_alloc(row_count, sizeof *keys);
    int *rows = pc_alloc(row_count, sizeof *rows), kept = 0;
    for (int row = 0; row < row_count; row++)
        if (!parts || parts[row] >= 0) {
            keys[kept] = parts ? (uint64_t)parts[row] : 0;
            rows[kept++] = row;
        }
    pc_sort_by_key(keys, rows, kept);
    struct pc_ints starts = {0};
    for (int i = 0; i < kept; i++)
        if (i == 0 || keys[i] != keys[i - 1])
            pc_push(&starts, i);
    pc_push(&starts, kept);
    free(keys);
    return (struct pc_groups){starts.items, rows, (int)starts.count - 1};
}

void pc_free_groups(struct pc_groups *groups)
{
    free(groups->starts);
    free(groups->rows);
}
