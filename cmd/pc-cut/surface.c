#include "surface.h"

/* Edges of at least this share of the longest are halved in one pass. */
static const double pass_share = 0.8;

static int add_point(struct surface *surface, struct origin origin)
{
    struct pc_mesh *mesh = &surface->mesh;
    int point = mesh->points.count++;
    if (point == surface->point_capacity) {
        surface->at =
            pc_reserve(surface->at, &surface->point_capacity, point + 1, sizeof *surface->at);
        surface->origins = pc_resize(surface->origins, surface->point_capacity, sizeof origin);
        mesh->leaving = pc_resize(mesh->leaving, surface->point_capacity, sizeof(int));
        mesh->points.at = surface->at;
    }
    struct vec3 from = surface->at[origin.from], to = surface->at[origin.to];
    surface->at[point] = vec3_add(from, vec3_scale(vec3_sub(to, from), origin.share));
    surface->origins[point] = origin;
    return point;
}

static void separate_fans(struct surface *surface)
{
    struct pc_mesh *mesh = &surface->mesh;
    bool *is_seen = pc_alloc_zeroed(3 * (int64_t)mesh->count, sizeof *is_seen);
    for (int h = 0; h < 3 * mesh->count; h++) {
        if (is_seen[h])
            continue;
        int first = h, point = mesh->corners[h];
        while (mesh->twins[first] >= 0 && (first = pc_next(mesh->twins[first])) != h)
            continue;
        if (mesh->leaving[point] >= 0)
            point = add_point(surface, (struct origin){point, point, 0});
        mesh->leaving[point] = first;
        for (int g = first; g >= 0 && !is_seen[g]; g = mesh->twins[pc_previous(g)]) {
            is_seen[g] = true;
            mesh->corners[g] = point;
        }
    }
    free(is_seen);
}

int make_surface(struct surface *surface, struct pc_points points, struct pc_triangles triangles)
{
    int *twins = pc_find_twins(triangles, points.count);
    for (int h = 0; h < 3 * triangles.count; h++)
        if (twins[h] == PC_BAD_EDGE) {
            free(twins);
            return h;
        }
    struct vec3 *at = pc_alloc_copy(points.at, points.count, sizeof *at);
    *surface = (struct surface){
        .mesh = {.points = {at, points.count},
                 .corners = pc_alloc_copy(triangles.corners, triangles.count, 3 * sizeof(int)),
                 .twins = twins,
                 .leaving = pc_alloc_filled(points.count, -1),
                 .count = triangles.count,
                 .capacity = triangles.count},
        .at = at,
        .origins = pc_alloc(points.count, sizeof(struct origin)),
        .is_seam = pc_alloc_zeroed(triangles.count, 3 * sizeof(bool)),
        .parents = pc_new_sets(triangles.count),
        .point_capacity = points.count};
    for (int i = 0; i < points.count; i++)
        surface->origins[i] = (struct origin){i, i, 0};
    separate_fans(surface);
    return -1;
}

struct surface copy_surface(const struct surface *surface)
{
    const struct pc_mesh *mesh = &surface->mesh;
    int points = mesh->points.count;
    struct vec3 *at = pc_alloc_copy(surface->at, points, sizeof *at);
    return (struct surface){
        .mesh = {.points = {at, points},
                 .corners = pc_alloc_copy(mesh->corners, mesh->count, 3 * sizeof(int)),
                 .twins = pc_alloc_copy(mesh->twins, mesh->count, 3 * sizeof(int)),
                 .leaving = pc_alloc_copy(mesh->leaving, points, sizeof(int)),
                 .count = mesh->count,
                 .capacity = mesh->count},
        .at = at,
        .origins = pc_alloc_copy(surface->origins, points, sizeof(struct origin)),
        .is_seam = pc_alloc_copy(surface->is_seam, mesh->count, 3 * sizeof(bool)),
        .parents = pc_alloc_copy(surface->parents, mesh->count, sizeof(int)),
        .point_capacity = points};
}

void free_surface(struct surface *surface)
{
    pc_free_mesh(&surface->mesh);
    free(surface->at);
    free(surface->origins);
    free(surface->is_seam);
    free(surface->parents);
}

int find_edge(const struct pc_mesh *mesh, int a, int b)
{
    for (int h = mesh->leaving[a]; h >= 0; h = pc_turn(mesh, h)) {
        if (pc_head(mesh, h) == b)
            return h;
        if (pc_apex(mesh, h) == b && mesh->twins[pc_previous(h)] < 0)
            return pc_previous(h);
    }
    return -1;
}

int seam_degree(const struct surface *surface, int point)
{
    int degree = 0;
    for (int h = surface->mesh.leaving[point]; h >= 0; h = pc_turn(&surface->mesh, h))
        degree += surface->is_seam[h];
    return degree;
}

/* The triangle a, b, c of a half-edge becomes a, point, c, and point, b, c is added. Returns the
 * half-edge from the point to b, which has no twin yet. */
static int split_triangle(struct surface *surface, int ab, int point)
{
    struct pc_mesh *mesh = &surface->mesh;
    int bc = pc_next(ab), b = mesh->corners[bc], c = pc_apex(mesh, ab);
    int64_t capacity = mesh->capacity;
    mesh->corners[bc] = point;
    int added = pc_add_triangle(mesh, point, b, c, PC_BORDER, mesh->twins[bc], bc);
    if (mesh->capacity != capacity) {
        surface->is_seam = pc_resize(surface->is_seam, mesh->capacity, 3 * sizeof(bool));
        surface->parents = pc_resize(surface->parents, mesh->capacity, sizeof(int));
    }
    if (mesh->leaving[b] == bc)
        mesh->leaving[b] = added + 1;
    surface->parents[added / 3] = surface->parents[ab / 3];
    surface->is_seam[added] = surface->is_seam[ab];
    surface->is_seam[added + 1] = surface->is_seam[bc];
    surface->is_seam[added + 2] = surface->is_seam[bc] = false;
    return added;
}

int split_edge(struct surface *surface, int half_edge, double share)
{
    struct pc_mesh *mesh = &surface->mesh;
    int twin = mesh->twins[half_edge];
    int point = add_point(
        surface, (struct origin){mesh->corners[half_edge], pc_head(mesh, half_edge), share});
    int onward = split_triangle(surface, half_edge, point);
    if (twin >= 0) {
        int back = split_triangle(surface, twin, point);
        mesh->twins[half_edge] = back;
        mesh->twins[back] = half_edge;
        mesh->twins[twin] = onward;
        mesh->twins[onward] = twin;
    }
    return point;
}

bool *find_seam_points(const struct surface *surface)
{
    bool *is_on_seam = pc_alloc_zeroed(surface->mesh.points.count, sizeof *is_on_seam);
    for (int h = 0; h < 3 * surface->mesh.count; h++)
        is_on_seam[surface->mesh.corners[h]] |= surface->is_seam[h];
    return is_on_seam;
}

double seam_length(const struct surface *surface)
{
    double length = 0;
    for (int h = 0; h < 3 * surface->mesh.count; h++)
        length += surface->is_seam[h] ? edge_length(&surface->mesh, h) / 2 : 0;
    return length;
}

void split_long_edges(struct surface *surface, double longest)
{
    const struct pc_mesh *mesh = &surface->mesh;
    for (double limit = INFINITY; limit > longest;) {
        limit = 0;
        for (int h = 0; h < 3 * mesh->count; h++)
            limit = pc_max(limit, edge_length(mesh, h));
        limit = pc_max(pass_share * limit, longest);
        for (int h = 0; h < 3 * mesh->count; h++)
            if (edge_length(mesh, h) > limit)
                split_edge(surface, h, 0.5);
    }
}

static bool ends_seams(const struct surface *surface, int point)
{
    return pc_on_border(&surface->mesh, point) || seam_degree(surface, point) != 2;
}

static void follow_seam(struct seams *seams, bool *is_traced, const struct surface *surface, int h)
{
    const struct pc_mesh *mesh = &surface->mesh;
    while (!is_traced[h]) {
        int back = mesh->twins[h];
        is_traced[h] = is_traced[back] = true;
        pc_push(&seams->half_edges, h);
        if (ends_seams(surface, pc_head(mesh, h)))
            break;
        for (h = mesh->leaving[pc_head(mesh, h)]; h == back || !surface->is_seam[h];)
            h = pc_turn(mesh, h);
    }
    pc_push(&seams->starts, (int)seams->half_edges.count);
    seams->count++;
}

struct seams trace_seams(const struct surface *surface)
{
    const struct pc_mesh *mesh = &surface->mesh;
    struct seams seams = {0};
    bool *is_traced = pc_alloc_zeroed(mesh->count, 3 * sizeof *is_traced);
    pc_push(&seams.starts, 0);
    for (int takes_loops = 0; takes_loops < 2; takes_loops++)
        for (int h = 0; h < 3 * mesh->count; h++)
            if (surface->is_seam[h] && !is_traced[h] &&
                (takes_loops || ends_seams(surface, mesh->corners[h])))
                follow_seam(&seams, is_traced, surface, h);
    free(is_traced);
    return seams;
}

void free_seams(struct seams *seams)
{
    free(seams->starts.items);
    free(seams->half_edges.items);
}
