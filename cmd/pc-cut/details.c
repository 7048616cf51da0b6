#include "details.h"

#include "geom/stretch.h"
#include "paths.h"

/* A dart is expected to relieve the area within this share of its length from its tip. */
static const double relief_radius = 1;

/* What a dart is worth if it ends in a saddle: it will overlap itself, and have to be cut through.
 */
static const double saddle_worth = 0.4;

/* Beyond this many times the limit, more stretch is no more reason for a dart: it takes several. */
static const double hopeless = 2;

/* Of a point's triangles: their mean stretch, and its share of their areas. The excess is the area
 * of those that are stretched too much. */
struct strain {
    double excess_area, stretch, area, flat_area;
};

static struct strain *measure_strains(const struct pc_mesh *mesh, const struct vec2 *flat,
                                      double limit)
{
    struct strain *strains = pc_alloc_zeroed(mesh->points.count, sizeof *strains);
    for (int f = 0; f < mesh->count; f++) {
        double stretch = pc_triangle_stretch(mesh->points.at, flat, mesh->corners + 3 * f);
        double third = triangle_area(mesh, f) / 3;
        const int *corners = mesh->corners + 3 * f;
        double flat_third = vec2_cross(vec2_sub(flat[corners[1]], flat[corners[0]]),
                                       vec2_sub(flat[corners[2]], flat[corners[0]])) /
                            6;
        for (int h = 3 * f; h < 3 * f + 3 && third > 0; h++) {
            struct strain *strain = &strains[mesh->corners[h]];
            strain->excess_area += stretch > limit ? third : 0;
            strain->area += third;
            strain->flat_area += flat_third;
            strain->stretch += (stretch - strain->stretch) * third / strain->area;
        }
    }
    return strains;
}

/* What a dart of some length to a point promises. Where the pattern is too large, it is a saddle.
 */
static double rate_tip(struct strain strain, double length, double limit)
{
    return pc_min(strain.stretch, hopeless * limit) * length *
           (strain.flat_area < strain.area ? 1 : saddle_worth);
}

/* Takes the excess area round a point off the books, and returns it. */
static double relieve(struct strain *strains, struct search *search, int centre, double radius)
{
    double area = 0;
    reset_search(search);
    reach(search, centre, -1, 0);
    for (int point; (point = settle_within(search, radius)) >= 0;) {
        area += strains[point].excess_area;
        strains[point].excess_area = 0;
    }
    return area;
}

void cut_details(struct surface *surface, const struct opening *opening, const struct vec2 *flat,
                 double stretch, double length, struct pc_ints *tips)
{
    const struct pc_mesh *mesh = &opening->mesh;
    struct strain *strains = measure_strains(mesh, flat, stretch);
    double *costs = price_edges(mesh), wanted = 0;
    struct search inwards = search_inwards(mesh, costs), around = open_search(mesh);
    for (int i = 0; i < mesh->points.count; i++)
        wanted += strains[i].excess_area - (1 - PC_STRETCH_SHARE) / 2 * strains[i].area;

    for (int i = 0; i < tips->count; i++)
        strains[tips->items[i]].stretch = 0;
    struct pc_heap peaks = {0};
    for (int i = 0; i < mesh->points.count; i++)
        if (inwards.via[i] >= 0 && strains[i].excess_area > 0)
            pc_heap_push(&peaks, i, -rate_tip(strains[i], inwards.distance[i], stretch));
    while (peaks.count > 0 && wanted > 0 && length > 0) {
        int point = pc_heap_pop(&peaks).item;
        if (strains[point].excess_area == 0)
            continue;
        wanted -= relieve(strains, &around, point, relief_radius * inwards.distance[point]);
        cut_path(surface, &inwards, point);
        pc_push(tips, point);
        length -= inwards.distance[point];
    }
    free(peaks.entries);
    close_search(&around);
    close_search(&inwards);
    free(costs);
    free(strains);
}
