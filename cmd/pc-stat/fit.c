/* The distances from the points to a fitted surface. Stray points take no part in a fit. */
#include "sections.h"

void measure_fit(struct figures *figures, const struct subject *subject)
{
    if (pc_find_element(subject->stream, "patch"))
        add_figure(figures, "patches", pc_count(subject->stream, "patch"));
    const double *distances = pc_doubles(subject->stream, "vertex", "distance");
    if (!distances)
        return;
    double sum = 0, sum_of_squares = 0, largest = 0;
    int count = 0;
    for (int i = 0; i < subject->points.count; i++) {
        if (is_stray(subject, i))
            continue;
        double distance = fabs(distances[i]);
        sum += distance;
        sum_of_squares += distance * distance;
        largest = pc_max(largest, distance);
        count++;
    }
    if (count == 0)
        return;
    add_figure(figures, "error_mean", sum / count);
    add_figure(figures, "error_rms", sqrt(sum_of_squares / count));
    add_figure(figures, "error_max", isnan(sum) ? sum : largest);
}
