/* pc-cut: cuts a mesh into pieces with darts, so that it lies flat within a stretch. */
#include "cut.h"
#include "faces.h"
#include "pctools.h"
#include "place.h"
#include "seam_file.h"
#include "stage.h"
#include "store.h"

enum { MANY_PIECES = 40 }; /* more than a tailored jacket has */

struct options {
    struct pc_options common;
    double stretch; /* in percent */
    const char *seams;
    bool sew, faces, has_stretch;
};

static struct options parse_options(int argc, char **argv)
{
    struct options options = {.stretch = 2};
    const struct pc_option table[] = {
        {"stretch", 0, "PERCENT", "the most stretch on 95% of the area (default: 2)",
         .real = &options.stretch, .min = 0.01, .max = 1000, .given = &options.has_stretch},
        {"seams", 0, "FILE", "first cut seams through these points", .text = &options.seams},
        {"sew", 0, NULL, "meet the stretch for pc-flatten --sew", .flag = &options.sew},
        {"faces", 0, NULL, "divide the mesh into the faces of a CAD model instead",
         .flag = &options.faces},
        {0}};
    const struct pc_tool tool = {.name = "pc-cut",
                                 .summary = "Cuts a mesh into pieces with darts, which lie flat.",
                                 .options = table};
    options.common = pc_parse_options(argc, argv, &tool);
    if (options.faces && (options.has_stretch || options.seams || options.sew))
        pc_fail(PC_EXIT_USAGE, "--faces goes with none of --stretch, --seams and --sew");
    return options;
}

static struct surface require_surface(struct pc_stream *stream)
{
    struct pc_points points = pc_require_points(stream);
    struct pc_triangles triangles = pc_require_triangles(stream);
    struct surface surface;
    int bad = make_surface(&surface, points, triangles);
    if (bad >= 0)
        pc_fail(PC_EXIT_GEOMETRY,
                "the edge from point %d to point %d has more than two triangles, or two that face "
                "opposite ways; mesh the points again with pc-mesh",
                triangles.corners[bad], triangles.corners[pc_next(bad)]);
    if (!isnormal(mesh_area(&surface.mesh)))
        pc_fail(PC_EXIT_GEOMETRY, "%s: the triangles have no area; check the coordinates",
                stream->source);
    return surface;
}

/* The trials leave nothing in the result, and so no line in its history. */
static struct vec2 *run_flatten(const struct surface *surface, const struct opening *opening,
                                const void *context)
{
    const struct options *options = context;
    const char *const command[] = {"pc-flatten", "--quiet", "--stack",
                                   options->sew ? "--sew" : NULL, NULL};
    struct pc_stream *pattern = pc_pipe_through(make_bare_stream(surface, opening), command);
    struct vec2 *flat =
        pc_alloc_copy(pc_require_parameters(pattern), opening->mesh.points.count, sizeof *flat);
    pc_free_stream(pattern);
    return flat;
}

static void cut_to_stretch(struct surface *surface, const struct options *options)
{
    bool *is_held = pc_alloc_zeroed(surface->mesh.points.count, sizeof *is_held);
    if (options->seams)
        cut_listed_seams(surface, is_held, options->seams);
    struct request request = {options->stretch / 100, is_held, run_flatten, options, options->sew};
    struct outcome outcome = cut_surface(surface, request);
    free(is_held);
    if (outcome.stretch > request.stretch)
        pc_fail(PC_EXIT_GEOMETRY,
                "the stretch reached is %.3g%%, not %g%%; raise --stretch, or if the mesh is "
                "rough, run pc-smooth before pc-mesh",
                100 * outcome.stretch, options->stretch);
    if (outcome.overlaps)
        pc_fail(PC_EXIT_GEOMETRY,
                "a stretch of %.3g%% was reached, but the pieces still overlap themselves; try "
                "another --stretch, or if the mesh is rough, run pc-smooth before pc-mesh",
                100 * outcome.stretch);
    if (outcome.added_pieces > MANY_PIECES)
        pc_warn("a stretch of %g%% takes %d more pieces, many of them small; for a pattern to sew, "
                "raise --stretch",
                options->stretch, outcome.added_pieces);
}

int main(int argc, char **argv)
{
    struct options options = parse_options(argc, argv);
    struct pc_stream *stream = pc_read(options.common.input);
    struct surface surface = require_surface(stream);

    if (options.faces) {
        cut_into_faces(stream, &surface);
    } else {
        cut_to_stretch(&surface, &options);
        store_cut(stream, &surface);
    }
    free_surface(&surface);
    return pc_write(stream, &options.common);
}
