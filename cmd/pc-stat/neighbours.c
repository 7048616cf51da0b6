/* The sizes of the neighbourhoods, as in Floater and Reimers 2001, table 2. */
#include "sections.h"

void measure_neighbours(struct figures *figures, const struct subject *subject)
{
    if (!pc_find_element(subject->stream, "link"))
        return;
    struct pc_graph graph = pc_require_graph(subject->stream);
    const int *rim = pc_ints(subject->stream, "vertex", "rim");
    double least = INFINITY, most = 0, sum = 0;
    int distinct = 0, on_rim = 0;
    for (int i = 0; i < graph.count; i++) {
        if (subject->first[i] != i)
            continue;
        least = pc_min(least, pc_degree(graph, i));
        most = pc_max(most, pc_degree(graph, i));
        sum += pc_degree(graph, i);
        on_rim += rim && rim[i];
        distinct++;
    }
    add_figure(figures, "links", graph.starts[graph.count]);
    add_figure(figures, "neighbours_min", least);
    add_figure(figures, "neighbours_mean", sum / distinct);
    add_figure(figures, "neighbours_max", most);
    if (rim)
        add_figure(figures, "rim_points", on_rim);
}
