/* The points that growth went past, or that it could only join into fragments. Each splits the
 * triangle nearest to it, or extends the border. */
#include "steps.h"

/* A point further from the mesh than this many of its triangle radii is a stray. The second holds
 * where the stars agree without it: the surface is whole there, and the point is a second return.
 */
static const double stray_distance = 6, stray_height = 2.5;

/* A scan has such returns if that leaves this share of its points. A clean one has a few, at thin
 * tips. */
static const double returns_share = 0.001;

/* The place on the mesh that is nearest to a point. */
struct place {
    int half_edge;
    bool is_beyond; /* the point lies outside that half-edge, which is on the border */
    double square;
};

static void try_triangle(struct place *best, const struct pc_mesh *mesh, int half_edge,
                         struct vec3 point)
{
    const struct vec3 *at = mesh->points.at;
    struct vec3 normal = vec3_unit(pc_normal_at(mesh, half_edge));
    bool inside = true;
    for (int i = 0, h = half_edge; i < 3; i++, h = pc_next(h)) {
        struct vec3 side = vec3_sub(at[pc_head(mesh, h)], at[mesh->corners[h]]);
        struct vec3 offset = vec3_sub(point, at[mesh->corners[h]]);
        double inward = vec3_dot(vec3_cross(vec3_unit(side), offset), normal);
        if (inward > 0)
            continue;
        inside = false;
        double along = pc_max(0, pc_min(1, vec3_dot(offset, side) / vec3_dot(side, side)));
        /* Of the edges at one nearest corner, the one that the point faces most wins. */
        double square = vec3_distance2(offset, vec3_scale(side, along)) -
                        1e-3 * inward * inward * (mesh->twins[h] < 0);
        if (square < best->square)
            *best = (struct place){h, mesh->twins[h] < 0, square};
    }
    double height = vec3_dot(vec3_sub(point, at[mesh->corners[half_edge]]), normal);
    if (inside && height * height < best->square)
        *best = (struct place){half_edge, false, height * height};
}

static struct place nearest_place(const struct pc_mesh *mesh, const struct star *star, int point)
{
    struct place best = {-1, false, INFINITY};
    for (int i = 0; i < star->count; i++)
        for (int h = star->ring[i] == GAP ? -1 : mesh->leaving[star->ring[i]]; h >= 0;
             h = pc_turn(mesh, h)) {
            try_triangle(&best, mesh, h, mesh->points.at[point]);
            if (mesh->twins[pc_next(h)] >= 0)
                try_triangle(&best, mesh, mesh->twins[pc_next(h)], mesh->points.at[point]);
        }
    return best;
}

static bool take_in(struct pc_mesh *mesh, struct survey *survey, int *parts, int point,
                    bool has_returns, struct pc_ints *pending)
{
    struct place place = nearest_place(mesh, &survey->stars[point], point);
    if (place.half_edge < 0)
        return false;
    int a = mesh->corners[place.half_edge], b = pc_head(mesh, place.half_edge);
    int whole = star_is_agreed(&survey->stars[a]) + star_is_agreed(&survey->stars[b]) +
                star_is_agreed(&survey->stars[pc_apex(mesh, place.half_edge)]);
    bool is_return = has_returns &&
                     ((whole > 0 && !place.is_beyond) || survey->stars[point].standing == HOVERING);
    float size = (survey->sizes[a] + survey->sizes[b]) / 2;
    double reach = (is_return ? stray_height : stray_distance) * size;
    if (place.square > reach * reach)
        return false;
    if (place.is_beyond)
        pc_extend(mesh, place.half_edge, point);
    else
        pc_split(mesh, place.half_edge, point);
    parts[point] = parts[a];
    /* A return's own large triangles would lead the mesh on to the next. */
    survey->sizes[point] = fminf(survey->sizes[point], size);
    for (int h = mesh->leaving[point]; h >= 0; h = pc_turn(mesh, h))
        pc_push(pending, pc_next(h));
    pc_improve_by_flips(mesh, pending, NULL);
    return true;
}

/* A point that is taken in may bring others within reach. */
static void take_in_all(struct surface *surface, struct survey *survey, struct pc_ints *left,
                        bool has_returns)
{
    struct pc_ints pending = {0};
    for (int64_t before = -1; left->count != before;) {
        before = left->count;
        left->count = 0;
        for (int64_t i = 0; i < before; i++)
            if (!take_in(&surface->mesh, survey, surface->parts, left->items[i], has_returns,
                         &pending))
                left->items[left->count++] = left->items[i];
    }
    free(pending.items);
}

void take_in_leftovers(struct surface *surface, struct survey *survey)
{
    struct pc_ints left = {0};
    int count = surface->mesh.points.count;
    for (int point = 0; point < count; point++)
        if (surface->mesh.leaving[point] < 0 && survey->stars[point].standing != CLUTTER)
            pc_push(&left, point);
    take_in_all(surface, survey, &left, true);
    if ((double)left.count <= returns_share * count)
        take_in_all(surface, survey, &left, false);
    free(left.items);
}
