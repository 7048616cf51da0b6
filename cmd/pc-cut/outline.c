#include "outline.h"

#include "place.h"

enum { MOST_PASSES = 40 };

double arc_length(const struct outline *outline, int from, int to)
{
    const int *starts = outline->starts.items + outline->loops.items[from];
    double length = outline->along[to] - outline->along[from];
    return to >= from ? length : length + outline->along[starts[1]] - outline->along[starts[0]];
}

bool is_hole(const struct outline *outline, int loop)
{
    int first = outline->starts.items[loop];
    struct vec2 origin = end_of(outline, first, 0);
    double area = 0;
    for (int i = first; i < outline->starts.items[loop + 1]; i++)
        area += vec2_cross(vec2_sub(end_of(outline, i, 0), origin),
                           vec2_sub(end_of(outline, i, 1), origin));
    return area <= 0;
}

static void trace_outline(struct outline *outline)
{
    const struct pc_mesh *mesh = &outline->opening->mesh;
    bool *is_traced = pc_alloc_zeroed(mesh->points.count, sizeof *is_traced);
    pc_push(&outline->starts, 0);
    for (int first = 0; first < mesh->points.count; first++) {
        if (!pc_on_border(mesh, first) || is_traced[first])
            continue;
        for (int point = first; !is_traced[point]; point = pc_head(mesh, mesh->leaving[point])) {
            is_traced[point] = true;
            pc_push(&outline->edges, mesh->leaving[point]);
            pc_push(&outline->loops, (int)outline->starts.count - 1);
        }
        pc_push(&outline->starts, (int)outline->edges.count);
    }
    free(is_traced);
    outline->along = pc_alloc_zeroed(outline->edges.count + 1, sizeof(double));
    for (int i = 0; i < outline->edges.count; i++)
        outline->along[i + 1] = outline->along[i] + edge_length(mesh, outline->edges.items[i]);
}

static struct outline begin_outline(struct surface *surface, const struct opening *opening,
                                    const struct vec2 *flat)
{
    struct vec2 *drawn = pc_alloc(opening->mesh.count, 3 * sizeof *drawn);
    for (int h = 0; h < 3 * opening->mesh.count; h++)
        drawn[h] = flat[opening->mesh.corners[h]];
    return (struct outline){surface, opening, drawn, sqrt(mesh_area(&surface->mesh)),
                            .along = NULL};
}

static void forget_loops(struct outline *outline)
{
    free(outline->edges.items);
    free(outline->starts.items);
    free(outline->loops.items);
    free(outline->along);
}

struct outline open_outline(struct surface *surface, const struct opening *opening,
                            const struct vec2 *flat)
{
    struct outline outline = begin_outline(surface, opening, flat);
    trace_outline(&outline);
    return outline;
}

void close_outline(struct outline *outline)
{
    forget_loops(outline);
    free((void *)outline->drawn);
}

static int run_pass(struct outline outline, const struct opening *opening, alteration *alter)
{
    outline.opening = opening;
    trace_outline(&outline);
    int changes = alter(&outline);
    forget_loops(&outline);
    return changes;
}

int alter_pattern(struct surface *surface, const struct opening *opening, const struct vec2 *flat,
                  alteration *alter)
{
    struct outline outline = begin_outline(surface, opening, flat);
    int total = run_pass(outline, opening, alter);
    for (int pass = 1, changes = total; changes > 0 && pass < MOST_PASSES; pass++) {
        struct opening again = open_seams(surface);
        total += changes = run_pass(outline, &again, alter);
        free_opening(&again);
    }
    free((void *)outline.drawn);
    return total;
}
