#include "folds.h"

#include "surface.h"

/* Normals that are opposed at two sites are followed so far towards where they turn: to 1/48 of a
 * knot span. A turn by a right angle within that is a cusp. */
enum { BISECTIONS = 4 };

struct probe {
    struct vec2 at;
    struct vec3 normal;
};

static struct probe probe_at(const struct pc_patch *patch, struct vec2 at)
{
    struct pc_jet jet = pc_patch_jet(patch, at);
    return (struct probe){at, vec3_unit(vec3_cross(jet.s, jet.t))};
}

static void look_between(struct pc_folds *folds, const struct pc_patch *patch, struct probe a,
                         struct probe b)
{
    for (int depth = 0; vec3_dot(a.normal, b.normal) < 0; depth++) {
        struct probe middle = probe_at(patch, vec2_scale(vec2_add(a.at, b.at), 0.5));
        if (depth == BISECTIONS) {
            folds->at = pc_reserve(folds->at, &folds->capacity, folds->count + 1, sizeof middle.at);
            folds->at[folds->count++] = middle.at;
            return;
        }
        *(vec3_dot(a.normal, middle.normal) < vec3_dot(middle.normal, b.normal) ? &b : &a) = middle;
    }
}

struct pc_folds pc_find_folds(struct pc_patches patches)
{
    struct pc_folds folds = {0};
    for (const struct pc_patch *patch = patches.at; patch < patches.at + patches.count; patch++) {
        int columns = pc_count_sites(patch->s);
        struct probe *latest = pc_alloc_zeroed(columns, sizeof *latest); /* in each column */
        for (int j = 0; j < pc_count_sites(patch->t); j++)
            for (int i = 0; i < columns; i++) {
                struct probe probe =
                    probe_at(patch, (struct vec2){pc_site(patch->s, i), pc_site(patch->t, j)});
                look_between(&folds, patch, latest[i], probe);
                if (i > 0)
                    look_between(&folds, patch, latest[i - 1], probe);
                latest[i] = probe;
            }
        free(latest);
    }
    return folds;
}
