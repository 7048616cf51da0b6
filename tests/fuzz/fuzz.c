/* The libFuzzer entry, built once for each target. */
#include "exercise.h"

#ifndef TARGET
#define TARGET "any"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    pc_free_stream(exercise(TARGET, bytes, size));
    return 0;
}
