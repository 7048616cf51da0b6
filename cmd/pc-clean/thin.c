/* Greedy Poisson-disc subsampling on a hashed grid. */
#include "thin.h"

#include "alloc.h"

#include <string.h>

enum { MOST_TRIALS = 30 };

/* The smallest cell, as a share of the cloud's size: cell numbers stay exact in a double. */
static const double finest_cell = 0x1p-50;

/* The search for a spacing ends with this share of points too many, which leave no visible gaps
 * when they are dropped, or when the spacing is known to this share. */
static const double close_enough = 0.005;

/* Chains of the kept points, by the hash of their cell in x, y and z. */
struct grid {
    struct pc_coordinates points;
    double spacing, cell_size;
    int *heads, *next;
};

/* The largest distance from the first point. */
static double find_size(struct pc_coordinates points)
{
    double size = 0;
    for (int i = 1; i < points.count; i++)
        size = pc_max(size, pc_distance(points, 0, i));
    return size;
}

/* A cell is two spacings wide, so a point's ball meets its own cell and, along each axis, the one
 * on its nearer side. The three bits of `corner` choose among those eight. */
static int *find_chain(const struct grid *grid, int point, int corner)
{
    const double *at = grid->points.at + (int64_t)point * grid->points.dimension;
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        double place = (at[axis] - grid->points.at[axis]) / grid->cell_size, cell = floor(place);
        if (corner >> axis & 1)
            cell += place - cell < 0.5 ? -1 : 1;
        hash = (hash + (uint64_t)(int64_t)cell) * 0x9e3779b97f4a7c15; /* 2^64 / golden ratio */
        hash ^= hash >> 32;
    }
    return &grid->heads[hash % (uint64_t)grid->points.count];
}

static bool is_crowded(const struct grid *grid, int point)
{
    for (int corner = 0; corner < 8; corner++)
        for (int other = *find_chain(grid, point, corner); other >= 0; other = grid->next[other])
            if (pc_distance(grid->points, point, other) < grid->spacing)
                return true;
    return false;
}

/* Returns the number kept. */
static int keep_spaced(bool *kept, struct pc_coordinates points, double spacing, double size)
{
    struct grid grid = {points, spacing, pc_max(2 * spacing, finest_cell * size),
                        pc_alloc_filled(points.count, -1), pc_alloc(points.count, sizeof(int))};
    int count = 0;
    for (int i = 0; i < points.count; i++) {
        kept[i] = !is_crowded(&grid, i);
        if (!kept[i])
            continue;
        int *head = find_chain(&grid, i, 0);
        grid.next[i] = *head;
        *head = i;
        count++;
    }
    free(grid.next);
    free(grid.heads);
    return count;
}

bool *thin_to_spacing(struct pc_coordinates points, double spacing)
{
    bool *kept = pc_alloc(points.count, sizeof *kept);
    keep_spaced(kept, points, spacing, find_size(points));
    return kept;
}

/* Of the `have` points that are kept, drops all but `want`, at equal steps along the order. */
static void drop_surplus(bool *kept, int count, int64_t have, int64_t want)
{
    for (int i = 0, seen = 0; i < count; i++)
        if (kept[i])
            kept[i] = seen++ * want % have < want;
}

bool *thin_to_count(struct pc_coordinates points, int count)
{
    bool *best = pc_alloc(points.count, sizeof *best),
         *trial = pc_alloc(points.count, sizeof *trial);
    memset(best, true, (size_t)points.count);
    int have = points.count;
    double size = find_size(points), low = finest_cell * size, high = 2 * size;
    double spacing = size / sqrt(count), most = count * (1 + close_enough);
    for (int i = 0; i < MOST_TRIALS && have > most && high > low * (1 + close_enough); i++) {
        int found = keep_spaced(trial, points, spacing, size);
        if (found >= count) {
            memcpy(best, trial, (size_t)points.count);
            have = found;
            low = spacing;
        } else {
            high = spacing;
        }
        /* On a surface the count falls with the square of the spacing. Every third step bisects,
         * for the clouds on which it does not. */
        spacing *= sqrt(2 * found / (count + most));
        if (i % 3 == 2 || spacing <= low || spacing >= high)
            spacing = sqrt(low * high);
    }
    drop_surplus(best, points.count, have, count);
    free(trial);
    return best;
}
