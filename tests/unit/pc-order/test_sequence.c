#include "../../../cmd/pc-order/sequence.h"

#include <criterion/criterion.h>

Test(sequence, parts_come_first_then_s_then_distance_and_strays_last)
{
    const double at[] = {9, 3, 2.5, 0, 7, 2, 8, 4};
    const double s[] = {0, 0.5, nextafter(0.5, 1), -1, 2, 0.5, -3, 1};
    const int parts[] = {-1, 0, 0, 0, 4, 0, 4, 0};
    struct sequence sequence =
        sort_points((struct pc_coordinates){at, 8, 1}, (struct labels){.s = s, .parts = parts});
    const int starts[] = {0, 5, 7}, rows[] = {3, 5, 2, 1, 7, 6, 4, 0};
    cr_assert_eq(sequence.count, 2);
    cr_assert_arr_eq(sequence.starts, starts, sizeof starts);
    cr_assert_arr_eq(sequence.rows, rows, sizeof rows);
    cr_assert_eq(sequence.undecided, 0);
    free(sequence.starts);
    free(sequence.rows);
}
