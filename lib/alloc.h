/* Allocation that cannot return NULL: a negative count, an overflowing size or a lack of memory
 * ends the tool with a message. Release with free(). */
#ifndef PC_ALLOC_H
#define PC_ALLOC_H

#include <stdint.h>
#include <stdlib.h>

#define PC_ALLOCATOR __attribute__((returns_nonnull, warn_unused_result))

PC_ALLOCATOR void *pc_alloc(int64_t count, size_t size);
PC_ALLOCATOR void *pc_alloc_zeroed(int64_t count, size_t size);
PC_ALLOCATOR void *pc_alloc_copy(const void *source, int64_t count, size_t size);
PC_ALLOCATOR int *pc_alloc_filled(int64_t count, int value);
PC_ALLOCATOR char *pc_copy_text(const char *text);
PC_ALLOCATOR void *pc_resize(void *array, int64_t count, size_t size);

/* Makes room for `needed` items in an array that has room for `*capacity`, by doubling. */
PC_ALLOCATOR void *pc_reserve(void *array, int64_t *capacity, int64_t needed, size_t size);

/* From now on, freed arrays go back to the system at once. That lowers the peak of a tool that
 * frees many, for a little time. */
void pc_spare_memory(void);

/* A growing list of indices, also used as a stack or a queue. Start it as {0}. */
struct pc_ints {
    int *items;
    int64_t count, capacity;
};

static inline void pc_push(struct pc_ints *list, int item)
{
    if (list->count == list->capacity)
        list->items = pc_reserve(list->items, &list->capacity, list->count + 1, sizeof(int));
    list->items[list->count++] = item;
}

#endif
