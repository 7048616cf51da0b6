#include "units.h"

#include <stddef.h>

const char *const unit_names[] = {"mm", "cm", "m", "um", "in", "ft", NULL};

const struct unit units[] = {
    {1, 4, 2, "MM", ".MILLI.", NULL},   {10, 5, 10, "CM", ".CENTI.", NULL},
    {1000, 6, 6, "M", "$", NULL},       {0.001, 13, 9, "UM", ".MICRO.", NULL},
    {25.4, 1, 1, "INCH", NULL, "INCH"}, {304.8, 2, 4, "FT", NULL, "FOOT"},
};
