#include "knots.h"

#include "alloc.h"

void halve_spans(struct pc_knots *knots, const bool *is_chosen)
{
    double *at = pc_alloc(2 * knots->count + PC_ORDER, sizeof *at);
    int used = 0;
    for (int i = 0; i < knots->count + PC_ORDER; i++) {
        at[used++] = knots->at[i];
        if (i >= PC_DEGREE && i < knots->count && is_chosen[i - PC_DEGREE])
            at[used++] = (knots->at[i] + knots->at[i + 1]) / 2;
    }
    free(knots->at);
    *knots = (struct pc_knots){at, used - PC_ORDER};
}

/* Boehm's (1980) insertion of a knot in the middle of a span, in each of `rows` rows of controls.
 * Frees those, and returns the new ones. */
static struct vec3 *insert_knot(struct pc_knots *knots, int span, struct vec3 *controls, int rows)
{
    int count = knots->count;
    const double *at = knots->at, middle = (at[span + PC_DEGREE] + at[span + PC_ORDER]) / 2;
    struct vec3 *finer = pc_alloc((int64_t)(count + 1) * rows, sizeof *finer);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i <= count; i++) {
            const struct vec3 *old = controls + j * count + i;
            struct vec3 *own = finer + j * (count + 1) + i;
            if (i <= span || i > span + PC_DEGREE) {
                *own = old[-(i > span)];
                continue;
            }
            double share = (middle - at[i]) / (at[i + PC_DEGREE] - at[i]);
            *own = vec3_add(old[-1], vec3_scale(vec3_sub(old[0], old[-1]), share));
        }
    bool *is_chosen = pc_alloc_zeroed(count, sizeof *is_chosen);
    is_chosen[span] = true;
    halve_spans(knots, is_chosen);
    free(is_chosen);
    free(controls);
    return finer;
}

static void transpose(struct pc_patch *patch)
{
    int columns = patch->s.count, rows = patch->t.count;
    struct vec3 *controls = pc_alloc((int64_t)columns * rows, sizeof *controls);
    for (int k = 0; k < columns * rows; k++)
        controls[k % columns * rows + k / columns] = patch->controls[k];
    free(patch->controls);
    patch->controls = controls;
    struct pc_knots s = patch->s;
    patch->s = patch->t;
    patch->t = s;
}

void halve_cells(struct pc_patch *patch, const bool *is_chosen, int most)
{
    for (int axis = 0; axis < 2; axis++) {
        int count = patch->s.count;
        for (int span = count - PC_ORDER; span >= 0 && count < most; span--)
            if (is_chosen[span])
                patch->controls = insert_knot(&patch->s, span, patch->controls, patch->t.count);
        is_chosen += count;
        transpose(patch);
    }
}
