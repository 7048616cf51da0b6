#include "faces.h"

#include "embed.h"
#include "geom/embedding.h"
#include "geom/order.h"
#include "spline/patch.h"

static const char *const explanations[] = {
    [NO_MANIFOLD] = "the faces are no oriented manifold; mesh the points anew with pc-mesh",
    [NO_DISC] = "the surface has a handle or no outline; crop it with pc-clean",
    [PRECISION] = "a long limb shrinks beyond double precision; pc-flatten lays it out",
    [ROUGHNESS] = "the surface is too rough to solve for with bounded work; pc-flatten lays it out",
    [OUTLINE] = "the outline is not strictly convex; use pc-boundary --domain circle"};

static struct pc_triangles faces_without_caps(struct pc_stream *stream)
{
    struct pc_triangles faces = pc_require_triangles(stream);
    const uint8_t *caps = pc_flags(stream, "cap");
    if (!caps)
        return faces;
    int *corners = (int *)faces.corners, kept = 0; /* a view, not the stream's own list */
    for (const int *c = corners; c < corners + 3 * faces.count; c += 3)
        for (int i = 0, is_cap = caps[c[0]] | caps[c[1]] | caps[c[2]]; i < 3 && !is_cap; i++)
            corners[kept++] = c[i];
    return (struct pc_triangles){corners, kept / 3};
}

/* A point in no face that had exactly the parameters of one in a face is its duplicate, or counts
 * as one. It moves with it. */
static void move_duplicates(struct vec2 *parameters, struct pc_stream *stream,
                            struct pc_triangles faces)
{
    int count = pc_count(stream, "vertex"), unused = count;
    bool *used = pc_keep(stream, pc_alloc_zeroed(count, sizeof *used));
    for (int h = 0; h < 3 * faces.count; used[faces.corners[h++]] = true)
        unused -= !used[faces.corners[h]];
    const uint8_t *caps = pc_flags(stream, "cap");
    const int *parts = pc_ints(stream, "vertex", "part");
    for (int point = 0; point < count; point++)
        unused -= !used[point] && ((caps && caps[point]) || (parts && parts[point] < 0));
    if (unused == 0)
        return;
    const struct vec3 *at = pc_require_points(stream).at;
    struct pc_coordinates given = {(const double *)pc_parameters(stream), count, 2};
    int *order = pc_keep(stream, pc_spatial_order(given));
    int *firsts = pc_keep(stream, pc_first_equals(given, order));
    /* In the tip of a limb many points share their parameters, so its own place comes first. */
    struct pc_distinct places = pc_find_distinct((struct pc_coordinates){&at->x, count, 3});
    int *owners = pc_keep(stream, pc_alloc_filled(count, -1));
    for (int point = 0; point < count; point++)
        if (used[point])
            owners[firsts[point]] = point;
    for (int point = 0; point < count; point++) {
        int first = places.firsts[point], owner = used[first] ? first : owners[firsts[point]];
        if (!used[point] && owner >= 0 && !(parts && parts[point] < 0) && !(caps && caps[point]))
            parameters[point] = parameters[owner];
    }
    pc_free_distinct(&places);
}

bool embed_faces(struct vec2 *parameters, struct pc_stream *stream, bool anew, bool is_rough)
{
    pc_drop_graph(stream);
    pc_drop_patches(stream);
    struct pc_triangles faces = faces_without_caps(stream);
    if (!anew && pc_count_flipped(faces, parameters) == 0)
        return true;
    pc_progress("mending the parameters");
    struct surface surface = {pc_require_points(stream), faces, pc_flags(stream, "pinned"),
                              is_rough};
    pc_add_parameters(stream, parameters);
    struct embedding result = (anew ? embed_anew : embed)(parameters, &surface);
    move_duplicates(parameters, stream, faces);
    if (result.flipped)
        pc_warn("%s: %d triangle%s in s and t, which does not affect the mesh in space: %s",
                stream->source, result.flipped, result.flipped > 1 ? "s overlap" : " overlaps",
                explanations[result.obstacle]);
    return result.flipped == 0;
}
