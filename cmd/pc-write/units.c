#include "units.h"

#include "report.h"

#include <stddef.h>

/* Hardly anyone cuts or machines a smaller thing, so its unit is probably not the default. */
static const double smallest_millimetres = 5;

const char *const unit_names[] = {"mm", "cm", "m", "um", "in", "ft", NULL};

const struct unit units[] = {
    {1, 4, 2, "MM", ".MILLI.", NULL},   {10, 5, 10, "CM", ".CENTI.", NULL},
    {1000, 6, 6, "M", "$", NULL},       {0.001, 13, 9, "UM", ".MICRO.", NULL},
    {25.4, 1, 1, "INCH", NULL, "INCH"}, {304.8, 2, 4, "FT", NULL, "FOOT"},
};

void warn_if_tiny(const char *what, struct vec3 size)
{
    double longest = pc_max(size.x, pc_max(size.y, size.z));
    if (longest < smallest_millimetres)
        pc_warn("the %s measures only %.3g mm across; if the scan has another unit, give --units",
                what, longest);
}
