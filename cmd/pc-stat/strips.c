/* The cost of triangle strips, as in Jenke, Hast and Seipel, table 1, and as a GPU pays it. */
#include "sections.h"

struct strip_counts {
    double strips, triangles, indices;
};

/* Counts the strips in items `start` up to `end` of the list, without the restarts between them. */
static void count_row(struct strip_counts *counts, const struct pc_property *list, int start,
                      int end)
{
    double a = -1, b = -1; /* the last two indices of this strip */
    for (int i = start; i < end; i++) {
        double c = pc_value(list, i);
        counts->indices += c >= 0;
        counts->strips += c >= 0 && b < 0;
        counts->triangles += a >= 0 && b >= 0 && c >= 0 && a != b && b != c && c != a;
        a = b;
        b = c;
    }
}

void measure_strips(struct figures *figures, const struct subject *subject)
{
    const struct pc_element *element = pc_find_element(subject->stream, "tristrips");
    const struct pc_property *list = pc_find_property(element, "vertex_indices");
    if (!list || !list->starts)
        return;
    struct strip_counts counts = {0};
    for (int row = 0; row < element->count; row++)
        count_row(&counts, list, list->starts[row], list->starts[row + 1]);
    add_figure(figures, "strips", counts.strips);
    if (counts.triangles == 0)
        return;
    double with_restarts = counts.indices + counts.strips - 1;
    add_figure(figures, "strip_indices", with_restarts);
    add_figure(figures, "triangles_per_strip", counts.triangles / counts.strips);
    add_figure(figures, "vertices_per_triangle", 1 + 2 * counts.strips / counts.triangles);
    add_figure(figures, "indices_per_triangle", with_restarts / counts.triangles);
}
