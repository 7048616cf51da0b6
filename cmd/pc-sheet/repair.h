/* A mesh whose crossings are being undone, and the weighing of changes to it. */
#ifndef REPAIR_H
#define REPAIR_H

#include "nearby.h"

enum { MOST_FAN = 32 }; /* a point with more triangles is left alone */

struct repair {
    struct surface *surface;
    struct pc_mesh *mesh;
    struct locator locator;
    struct nearby nearby;
    struct pc_ints suspects, removed; /* points */
    bool *is_listed;                  /* for each triangle; all false between uses */
    int64_t work_left;
};

/* Triangles that would take the place of others. */
struct change {
    int old[MOST_FAN], corners[MOST_FAN][3];
    int old_count, count;
};

void add_new(struct change *change, int a, int b, int c);

/* How many crossings a change's new triangles would be in, up to `enough`, and how many its old
 * ones are in. All must lie in the box for which `nearby` was found. */
int count_crossings(struct repair *repair, const struct change *change, int enough);
int count_old_crossings(struct repair *repair, const struct change *change);

/* To be called once a change is made. Its points become suspects. */
void note_change(struct repair *repair, const struct change *change);

/* Turns over a limb whose neck of three edges passes through the point, if that lessens crossings.
 */
bool untwist(struct repair *repair, int point);

/* Inserts the removed points, each where it adds least area and no crossing. One that has no such
 * place, even once the others are back, takes the best there is. */
void put_all_back(struct repair *repair, const float *sizes);

#endif
