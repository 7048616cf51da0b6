/* Repeatable chance, without the state of a generator. */
#ifndef SCATTER_H
#define SCATTER_H

#include <stdint.h>

/* A number from 0 to 1 that shows no pattern as the argument counts up. */
static inline float scatter(int number)
{
    uint32_t bits = (uint32_t)number * 0x9e3779b1U;
    return (float)((bits ^ bits >> 15) * 0x9e3779b1U) * 0x1p-32F;
}

#endif
