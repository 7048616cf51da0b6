#include "../sheet.h"

#include "../report.h"
#include "../views.h"

struct pc_rings pc_require_sheet(struct pc_stream *stream, bool force)
{
    struct pc_points points = pc_require_points(stream);
    struct pc_sheet sheet = pc_find_sheet(points, pc_normals(stream));
    struct vec3 example = points.at[sheet.example];
    if (sheet.shape == PC_TOO_FEW)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s has fewer than 3 distinct points, which is too few for a surface",
                stream->source);
    if (sheet.shape == PC_CURVE)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the points span no surface: they are collinear, lie along a curve, or are "
                "only a shape's corners; order a curve with pc-curve, or sample more densely",
                stream->source);
    if (sheet.shape == PC_VOLUME && !force)
        pc_fail(PC_EXIT_GEOMETRY,
                "%s: the points fill a volume around point %d (%.9g, %.9g, %.9g); crop "
                "them to one surface with pc-clean, or mesh them anyway with --force",
                stream->source, sheet.example, example.x, example.y, example.z);
    return sheet.rings;
}
