/* The boundary of a pattern's pieces, loop after loop. */
#ifndef OUTLINE_H
#define OUTLINE_H

#include "opening.h"

struct outline {
    struct surface *surface;
    const struct opening *opening;
    const struct vec2 *drawn;            /* for each half-edge, where it starts */
    double size;                         /* the root of the area */
    struct pc_ints edges, starts, loops; /* half-edges; each loop's first; each edge's loop */
    double *along;                       /* the length before each edge */
};

/* `flat` has a place for each point of the opening. */
struct outline open_outline(struct surface *surface, const struct opening *opening,
                            const struct vec2 *flat);
void close_outline(struct outline *outline);

static inline struct vec2 end_of(const struct outline *outline, int edge, int end)
{
    int h = outline->edges.items[edge];
    return outline->drawn[end ? pc_next(h) : h];
}

static inline int point_of(const struct outline *outline, int edge)
{
    return outline->opening->mesh.corners[outline->edges.items[edge]];
}

static inline int edge_after(const struct outline *outline, int edge)
{
    const int *starts = outline->starts.items + outline->loops.items[edge];
    return edge + 1 == starts[1] ? starts[0] : edge + 1;
}

/* The way forwards along their loop from the start of one edge to that of another. */
double arc_length(const struct outline *outline, int from, int to);

bool is_hole(const struct outline *outline, int loop);

/* Changes the surface's seams, at most once in each piece, and returns how often. */
typedef int alteration(const struct outline *outline);

/* Alters a pattern again and again, without flattening it anew, until nothing changes. `flat` has a
 * place for each point of the opening. Returns the number of changes. */
int alter_pattern(struct surface *surface, const struct opening *opening, const struct vec2 *flat,
                  alteration *alter);

#endif
