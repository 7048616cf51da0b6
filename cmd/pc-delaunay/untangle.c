/* Weights by distance alone swap close points in the plane, which leaves folds that no single flip
 * improves. The mesh's own mean value parameters put such points back in order, and their Delaunay
 * triangulation is a better start for the flips. */
#include "untangle.h"

#include "embed.h"
#include "predicates.h"
#include "report.h"

enum { MOST_ROUNDS = 6 };

/* The cosine of 150 degrees, as in pc-stat. */
static const double crease = -0.866;

int count_creases(const struct pc_mesh *mesh, const bool *voids)
{
    int creases = 0;
#pragma omp parallel for reduction(+ : creases)
    for (int h = 0; h < 3 * mesh->count; h++) {
        int twin = mesh->twins[h];
        if (twin > h && !(voids && (voids[h / 3] || voids[twin / 3])))
            creases += vec3_dot(vec3_unit(pc_normal_at(mesh, h)),
                                vec3_unit(pc_normal_at(mesh, twin))) < crease;
    }
    return creases;
}

/* Lawson's flips. Triangles that rounding has turned over in the plane are left alone. */
static void flip_in_plane(struct pc_mesh *mesh, const struct vec2 *at)
{
    struct pc_ints pending = {0};
    for (int h = 0; h < 3 * mesh->count; h++)
        if (mesh->twins[h] > h)
            pc_push(&pending, h);
    while (pending.count) {
        int h = pending.items[--pending.count], twin = mesh->twins[h];
        if (twin < 0)
            continue;
        int a = mesh->corners[h], b = mesh->corners[twin];
        int c = pc_apex(mesh, h), d = pc_apex(mesh, twin);
        if (pc_in_circle(at[a], at[b], at[c], at[d]) <= 0 || pc_orient(at[a], at[b], at[c]) <= 0 ||
            pc_orient(at[b], at[a], at[d]) <= 0 || pc_has_edge(mesh, c, d))
            continue;
        pc_flip(mesh, h);
        pc_push(&pending, h);
        pc_push(&pending, pc_next(h));
        pc_push(&pending, twin);
        pc_push(&pending, pc_next(twin));
    }
    free(pending.items);
}

void untangle(struct pc_mesh *mesh, const struct vec2 *parameters)
{
    struct vec2 *relaxed = pc_alloc_copy(parameters, mesh->points.count, sizeof *relaxed);
    pc_improve_by_flips(mesh, NULL, NULL);
    for (int round = 0, creases = count_creases(mesh, NULL); creases && round < MOST_ROUNDS;
         round++) {
        struct pc_mesh trial = pc_mesh_from(mesh->points, pc_mesh_triangles(mesh));
        solve_on_mesh(relaxed, &trial);
        flip_in_plane(&trial, relaxed);
        pc_improve_by_flips(&trial, NULL, NULL);
        int left = count_creases(&trial, NULL);
        pc_note("%d creases, and %d after solving on the mesh", creases, left);
        if (left >= creases) {
            pc_free_mesh(&trial);
            break;
        }
        pc_free_mesh(mesh);
        *mesh = trial;
        creases = left;
    }
    free(relaxed);
}
