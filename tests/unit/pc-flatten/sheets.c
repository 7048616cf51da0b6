#include "sheets.h"

#include <string.h>

struct sheet make_sheet(struct vec3 (*surface)(double u, double v))
{
    struct sheet sheet = {0};
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++) {
            int p = SIDE * j + i;
            sheet.points[p] = surface(i / (SIDE - 1.0), j / (SIDE - 1.0));
            if (i == SIDE - 1 || j == SIDE - 1)
                continue;
            const int square[6] = {p, p + 1, p + SIDE + 1, p, p + SIDE + 1, p + SIDE};
            memcpy(sheet.corners + 3 * sheet.triangle_count, square, sizeof square);
            sheet.triangle_count += 2;
        }
    return sheet;
}

void drop_triangles(struct sheet *sheet, double probability)
{
    int kept = 0;
    for (int f = 0; f < sheet->triangle_count; f++)
        if (fabs(next_random()) >= probability)
            memmove(sheet->corners + 3 * kept++, sheet->corners + 3 * f, 3 * sizeof(int));
    sheet->triangle_count = kept;
}

double next_random(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(state >> 11), -52) - 1;
}

struct vec3 rolled(double u, double v)
{
    return (struct vec3){(1 + u) * cos(9 * u), (1 + u) * sin(9 * u), 5 * v};
}

struct vec3 cone(double u, double v)
{
    return vec3_scale((struct vec3){cos(5 * u) + 0.5, sin(5 * u), 1.5}, 0.4 + v);
}

struct vec3 cap(double u, double v)
{
    return vec3_unit((struct vec3){4 * u - 2, 3 * v - 1.2, 1});
}
