#include "pattern.h"

#include "geom/stretch.h"
#include "overlaps.h"
#include "place.h"

/* A triangle within this share of the limit counts in part, so that coming nearer is a gain. */
static const double softness = 0.15;

static void add_triangle(struct pattern *pattern, int triangle, double most_stretch)
{
    const struct pc_mesh *mesh = &pattern->opening.mesh, *whole = &pattern->surface.mesh;
    struct piece *piece = &pattern->pieces[piece_at(&pattern->opening, 3 * triangle)];
    double area = triangle_area(mesh, triangle) / (pattern->size * pattern->size);
    double stretch =
        pc_triangle_stretch(mesh->points.at, pattern->flat, mesh->corners + 3 * triangle);
    double share = 0.5 + (stretch / most_stretch - 1) / softness / 2;
    piece->area += area;
    piece->excess += pattern->excesses[triangle] = area * pc_min(pc_max(share, 0), 1);
    for (int h = 3 * triangle; h < 3 * triangle + 3; h++) {
        if (mesh->twins[h] >= 0)
            continue;
        double length = edge_length(mesh, h) / pattern->size;
        piece->perimeter += length;
        piece->seams += pattern->surface.is_seam[h] ? length : 0;
        piece->tips += is_dart_tip(&pattern->surface, whole->corners[h]);
    }
}

void measure_pattern(struct pattern *pattern, double most_stretch)
{
    const struct pc_mesh *mesh = &pattern->opening.mesh;
    pattern->size = sqrt(mesh_area(mesh));
    pattern->pieces = pc_alloc_zeroed(pattern->opening.piece_count, sizeof *pattern->pieces);
    pattern->excesses = pc_alloc(mesh->count, sizeof *pattern->excesses);
    for (int triangle = 0; triangle < mesh->count; triangle++)
        add_triangle(pattern, triangle, most_stretch);
    bool *overlaps = find_overlaps(&pattern->surface, &pattern->opening, pattern->flat);
    for (int i = 0; i < pattern->opening.piece_count; i++)
        pattern->pieces[i].overlaps = overlaps[i];
    free(overlaps);
    pattern->stretch = pc_pattern_stretch(mesh->points.at, pattern->flat, pc_mesh_triangles(mesh));
}

void free_pattern(struct pattern *pattern)
{
    free_surface(&pattern->surface);
    free_opening(&pattern->opening);
    free(pattern->flat);
    free(pattern->excesses);
    free(pattern->pieces);
}
