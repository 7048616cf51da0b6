/* Marks a function that is also compiled for wider vector registers, to be chosen at run time.
 * Products are never contracted and sums never reordered, so each version gives the same bits.
 * Clang 14 needs the names of such functions to be unique, even if they are static. */
#ifndef WIDE_H
#define WIDE_H

#include <stdint.h>
#include <stdlib.h> /* says whether the C library is glibc, which makes the choice */

#if defined(__x86_64__) && defined(__GLIBC__) && (!defined(__clang__) || __clang_major__ >= 14)
#define WIDE __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDE
#endif

enum { LANES = 16 }; /* as many floats as the widest register holds */

#define EACH_LANE _Pragma("omp simd") for (int lane = 0; lane < LANES; lane++)

/* For the helpers of a WIDE function, which would otherwise be compiled for narrow registers. */
#define LANEWISE static inline __attribute__((always_inline))

LANEWISE int whole_vectors(int count)
{
    return (count + LANES - 1) & -LANES;
}

/* Compilers turn comparisons back into branches, so choices are made with masks of sign bits. */
union bits {
    float value;
    int32_t whole;
};

LANEWISE int32_t is_negative(float value)
{
    return (union bits){value}.whole >> 31;
}

LANEWISE int32_t exceeds(float a, float b)
{
    return is_negative(b - a);
}

LANEWISE float choose(int32_t mask, float yes, float no)
{
    return (union bits){.whole =
                            ((union bits){yes}.whole & mask) | ((union bits){no}.whole & ~mask)}
        .value;
}

/* Both give the second if the first is no number. */
LANEWISE float greater(float a, float b)
{
    return a > b ? a : b;
}

LANEWISE float lesser(float a, float b)
{
    return a < b ? a : b;
}

/* By halves: an OpenMP reduction would take the lanes one after another. */
LANEWISE float greatest_lane(const float values[LANES])
{
    float half[LANES / 2], quarter[LANES / 4];
#pragma omp simd
    for (int i = 0; i < LANES / 2; i++)
        half[i] = greater(values[i], values[i + LANES / 2]);
#pragma omp simd
    for (int i = 0; i < LANES / 4; i++)
        quarter[i] = greater(half[i], half[i + LANES / 4]);
    return greater(greater(quarter[0], quarter[2]), greater(quarter[1], quarter[3]));
}

#endif
