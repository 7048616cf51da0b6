/* Which way each part faces. */
#include "steps.h"

/* A part is terrain if its area seen from above is at least this share of its whole area. Faces and
 * shells, which are seen from outside whichever way up they lie, are more curved than that. */
static const double level_share = 0.85;

struct part {
    struct vec3 facing, moment; /* sums of area vectors, and of area times position */
    double area, volume, votes;
};

static bool is_reversed(const struct part *part)
{
    if (part->votes != 0)
        return part->votes < 0;
    if (fabs(part->facing.z) >= level_share * part->area)
        return part->facing.z < 0;
    /* The volume of the cone from the part's centroid. */
    return part->volume < vec3_dot(part->facing, part->moment) / part->area;
}

bool *pc_find_reversed(const struct pc_mesh *mesh, const int *parts, int part_count,
                       const struct vec3 *normals, const int *rows)
{
    struct part *sums = pc_alloc_zeroed(part_count, sizeof *sums);
    for (int h = 0; h < 3 * mesh->count; h += 3) {
        struct part *part = &sums[parts[mesh->corners[h]]];
        struct vec3 normal = pc_normal_at(mesh, h), at = mesh->points.at[mesh->corners[h]];
        double area = vec3_length(normal);
        part->facing = vec3_add(part->facing, normal);
        part->moment = vec3_add(part->moment, vec3_scale(at, area));
        part->area += area;
        part->volume += vec3_dot(normal, at);
        double agreement = normals ? vec3_dot(normal, normals[rows[mesh->corners[h]]]) : 0;
        part->votes += (agreement > 0) - (agreement < 0);
    }
    bool *reversed = pc_alloc(part_count, sizeof *reversed);
    for (int part = 0; part < part_count; part++)
        reversed[part] = is_reversed(&sums[part]);
    free(sums);
    return reversed;
}
