/* Small changes to the seams of a pattern, each within one piece or two. */
#ifndef CHANGES_H
#define CHANGES_H

#include "pattern.h"

struct change {
    struct pc_ints half_edges; /* which become a seam, or cease to be one */
    int pieces[2];
};

/* The changes that have been proposed. One is proposed again only if its pieces have changed. */
struct memory {
    uint64_t *keys;
    int64_t count, capacity;
};

/* Changes that can be tried together: no two are in one piece. */
struct changes {
    struct change *items;
    int count;
    int64_t capacity;
    const struct pattern *pattern;
    struct memory *memory;
    bool *is_taken; /* for each piece */
};

struct changes no_changes(const struct pattern *pattern, struct memory *memory);
void free_changes(struct changes *changes);

/* Each of these adds the most promising change of its kind to each piece that has none yet. */

/* Parts a piece that overlaps itself. */
void propose_parting(struct changes *changes);

/* Joins a piece of under this width to a larger neighbour. */
void propose_merges(struct changes *changes, double widest);

/* Closes a dart of under this length. */
void propose_closing(struct changes *changes, double longest);

/* Cuts a dart into a piece with at least this excess, or a seam across it. */
void propose_cuts(struct changes *changes, double least_excess);

#endif
