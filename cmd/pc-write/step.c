/* STEP (ISO 10303-21, application protocol 214): an open shell of B-spline faces for each part.
 * Neighbours share their edges and vertices, so a CAD system has nothing to sew. */
#include "formats.h"
#include "print.h"
#include "shell.h"

#include <stdarg.h>

struct step {
    FILE *out;
    int count; /* of entities so far, which is the last one's number */
    struct pc_patches patches;
    struct shell shell;
    int space, plane;                 /* the contexts of points in 3D and of parameters */
    int *surfaces, *vertices, *edges; /* entity numbers */
    int *nets;                        /* that of each patch's first control point */
};

/* Starts an entity and returns its number. */
static PC_PRINTF(2, 3) int entity(struct step *step, const char *format, ...)
{
    fprintf(step->out, "#%d=", ++step->count);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(step->out, format, arguments);
    va_end(arguments);
    return step->count;
}

static int add_point(struct step *step, const double *coordinates, int dimension)
{
    entity(step, "CARTESIAN_POINT('',");
    for (int k = 0; k < dimension; k++)
        fprintf(step->out, "%c%s", k ? ',' : '(', fortran_real(coordinates[k]).text);
    fputs("));\n", step->out);
    return step->count;
}

static int add_position(struct step *step, struct vec3 point)
{
    return add_point(step, (double[]){point.x, point.y, point.z}, 3);
}

/* What precedes item i of a list. Some readers limit the length of a line. */
static const char *separator(int i)
{
    if (i == 0)
        return "(";
    return i % 8 ? "," : ",\n";
}

static void print_references(FILE *out, int first, int stride, int count)
{
    for (int i = 0; i < count; i++)
        fprintf(out, "%s#%d", separator(i), first + i * stride);
    putc(')', out);
}

/* Lists the distinct knots, or how often each occurs. */
static void print_knots(FILE *out, struct pc_knots knots, bool multiplicities)
{
    int total = knots.count + PC_ORDER;
    for (int first = 0, end = 0, item = 0; first < total; first = end, item++) {
        while (end < total && knots.at[end] == knots.at[first])
            end++;
        if (multiplicities)
            fprintf(out, "%s%d", separator(item), end - first);
        else
            fprintf(out, "%s%s", separator(item), fortran_real(knots.at[first]).text);
    }
    fputs("),\n", out);
}

static void add_surface(struct step *step, int p)
{
    const struct pc_patch *patch = &step->patches.at[p];
    step->nets[p] = step->count + 1;
    for (int i = 0; i < patch->s.count * patch->t.count; i++)
        add_position(step, patch->controls[i]);
    step->surfaces[p] = entity(step, "B_SPLINE_SURFACE_WITH_KNOTS('',3,3,");
    for (int i = 0; i < patch->s.count; i++) {
        fputs(i ? ",\n" : "(", step->out);
        print_references(step->out, step->nets[p] + i, patch->s.count, patch->t.count);
    }
    fputs("),\n.UNSPECIFIED.,.F.,.F.,.F.,", step->out);
    print_knots(step->out, patch->s, true);
    print_knots(step->out, patch->t, true);
    print_knots(step->out, patch->s, false);
    print_knots(step->out, patch->t, false);
    fputs(".UNSPECIFIED.);\n", step->out);
}

static struct pc_knots knots_along(const struct step *step, int p, int axis)
{
    return axis ? step->patches.at[p].t : step->patches.at[p].s;
}

/* Of the two patches beside an edge, the one with the shorter side there. */
static int nearer_patch(const struct step *step, struct shell_edge edge)
{
    if (edge.left < 0 || edge.right < 0)
        return edge.left < 0 ? edge.right : edge.left;
    struct pc_knots left = knots_along(step, edge.left, edge.axis);
    struct pc_knots right = knots_along(step, edge.right, edge.axis);
    return pc_last_knot(left) - pc_first_knot(left) <= pc_last_knot(right) - pc_first_knot(right)
               ? edge.left
               : edge.right;
}

/* The side of a patch that holds the edge: the outermost row or column of its net. */
static int add_side(struct step *step, struct shell_edge edge)
{
    int p = nearer_patch(step, edge);
    int columns = step->patches.at[p].s.count, rows = step->patches.at[p].t.count;
    int first = step->nets[p];
    if (edge.axis == 0 && p == edge.right)
        first += (rows - 1) * columns;
    if (edge.axis == 1 && p == edge.left)
        first += columns - 1;
    struct pc_knots knots = knots_along(step, p, edge.axis);
    entity(step, "B_SPLINE_CURVE_WITH_KNOTS('',3,");
    print_references(step->out, first, edge.axis ? columns : 1, knots.count);
    fputs(",\n.UNSPECIFIED.,.F.,.F.,", step->out);
    print_knots(step->out, knots, true);
    print_knots(step->out, knots, false);
    fputs(".UNSPECIFIED.);\n", step->out);
    return step->count;
}

/* The edge as a line in s,t, with the same parameter as its side. */
static int add_trace(struct step *step, struct shell_edge edge)
{
    struct vec2 on = step->shell.vertices[edge.from].parameters;
    int start = add_point(step, (double[]){edge.axis ? on.x : 0, edge.axis ? 0 : on.y}, 2);
    int direction = entity(step, "DIRECTION('',(%d.,%d.));\n", !edge.axis, edge.axis);
    int vector = entity(step, "VECTOR('',#%d,1.);\n", direction);
    int line = entity(step, "LINE('',#%d,#%d);\n", start, vector);
    return entity(step, "DEFINITIONAL_REPRESENTATION('',(#%d),#%d);\n", line, step->plane);
}

static int add_edge(struct step *step, struct shell_edge edge)
{
    int side = add_side(step, edge), trace = add_trace(step, edge);
    if (edge.left >= 0)
        entity(step, "PCURVE('',#%d,#%d);\n", step->surfaces[edge.left], trace);
    if (edge.right >= 0)
        entity(step, "PCURVE('',#%d,#%d);\n", step->surfaces[edge.right], trace);
    int curve = entity(step, "SURFACE_CURVE('',#%d,", side);
    print_references(step->out, trace + 1, 1, curve - trace - 1);
    fputs(",.CURVE_3D.);\n", step->out);
    return entity(step, "EDGE_CURVE('',#%d,#%d,#%d,.T.);\n", step->vertices[edge.from],
                  step->vertices[edge.to], curve);
}

static int add_face(struct step *step, int p)
{
    const struct shell *shell = &step->shell;
    int first = step->count + 1;
    for (int i = shell->starts[p]; i < shell->starts[p + 1]; i++)
        entity(step, "ORIENTED_EDGE('',*,*,#%d,.%c.);\n", step->edges[shell->bounds[i]],
               shell->edges[shell->bounds[i]].left == p ? 'T' : 'F');
    int loop = entity(step, "EDGE_LOOP('',");
    print_references(step->out, first, 1, loop - first);
    fputs(");\n", step->out);
    int bound = entity(step, "FACE_OUTER_BOUND('',#%d,.T.);\n", loop);
    return entity(step, "ADVANCED_FACE('',(#%d),#%d,.T.);\n", bound, step->surfaces[p]);
}

/* Adds an open shell for each part, and returns the first one's number. They end the file so far.
 */
static int add_shells(struct step *step)
{
    struct pc_patches patches = step->patches;
    int *faces = pc_alloc(patches.count, sizeof *faces);
    for (int p = 0; p < patches.count; p++)
        faces[p] = add_face(step, p);
    int first_shell = step->count + 1;
    for (int first = 0; first < patches.count; first++) {
        if (faces[first] == 0)
            continue;
        entity(step, "OPEN_SHELL('',");
        for (int p = first, item = 0; p < patches.count; p++)
            if (patches.at[p].part == patches.at[first].part) {
                fprintf(step->out, "%s#%d", separator(item++), faces[p]);
                faces[p] = 0;
            }
        fputs("));\n", step->out);
    }
    free(faces);
    return first_shell;
}

static int add_model(struct step *step)
{
    for (int p = 0; p < step->patches.count; p++)
        add_surface(step, p);
    for (int i = 0; i < step->shell.vertex_count; i++) {
        struct shell_vertex vertex = step->shell.vertices[i];
        struct vec3 position = pc_patch_point(&step->patches.at[vertex.patch], vertex.parameters);
        step->vertices[i] = entity(step, "VERTEX_POINT('',#%d);\n", add_position(step, position));
    }
    for (int i = 0; i < step->shell.edge_count; i++)
        step->edges[i] = add_edge(step, step->shell.edges[i]);
    int first_shell = add_shells(step), model = entity(step, "SHELL_BASED_SURFACE_MODEL('',");
    print_references(step->out, first_shell, 1, model - first_shell);
    fputs(");\n", step->out);
    return model;
}

static int add_length_unit(struct step *step, const struct unit *unit)
{
    int metric = entity(step, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(%s,.METRE.));\n",
                        unit->step_prefix ? unit->step_prefix : ".MILLI.");
    if (unit->step_prefix)
        return metric;
    int measure = entity(step, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(%s),#%d);\n",
                         fortran_real(unit->millimetres).text, metric);
    int exponents = entity(step, "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n");
    return entity(step, "(CONVERSION_BASED_UNIT('%s',#%d) LENGTH_UNIT() NAMED_UNIT(#%d));\n",
                  unit->step_name, measure, exponents);
}

static void add_contexts(struct step *step, const struct unit *unit)
{
    int length = add_length_unit(step, unit);
    int angle = entity(step, "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));\n");
    int solid = entity(step, "(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT());\n");
    int uncertainty = entity(
        step,
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%s),#%d,'distance_accuracy_value','');\n",
        fortran_real(resolution_of(step->patches)).text, length);
    step->space =
        entity(step,
               "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#%d))\n"
               "GLOBAL_UNIT_ASSIGNED_CONTEXT((#%d,#%d,#%d)) REPRESENTATION_CONTEXT('','3D'));\n",
               uncertainty, length, angle, solid);
    step->plane = entity(step, "(GEOMETRIC_REPRESENTATION_CONTEXT(2) "
                               "PARAMETRIC_REPRESENTATION_CONTEXT()\n"
                               "REPRESENTATION_CONTEXT('','2D'));\n");
}

/* Readers find a shape through the product that has it. */
static void add_product(struct step *step, int model)
{
    int shape =
        entity(step, "MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#%d),#%d);\n", model, step->space);
    int application = entity(
        step, "APPLICATION_CONTEXT('core data for automotive mechanical design processes');\n");
    entity(
        step,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#%d);\n",
        application);
    int context = entity(step, "PRODUCT_CONTEXT('',#%d,'mechanical');\n", application);
    int product = entity(step, "PRODUCT('surface','surface','',(#%d));\n", context);
    entity(step, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#%d));\n", product);
    int formation = entity(step, "PRODUCT_DEFINITION_FORMATION('','',#%d);\n", product);
    int stage =
        entity(step, "PRODUCT_DEFINITION_CONTEXT('part definition',#%d,'design');\n", application);
    int definition = entity(step, "PRODUCT_DEFINITION('design','',#%d,#%d);\n", formation, stage);
    int property = entity(step, "PRODUCT_DEFINITION_SHAPE('','',#%d);\n", definition);
    entity(step, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d);\n", property, shape);
}

void write_step(FILE *out, struct pc_stream *stream, const struct request *request)
{
    struct step step = {.out = out, .patches = pc_require_patches(stream)};
    step.shell = sew_patches(step.patches);
    step.surfaces = pc_keep(stream, pc_alloc(step.patches.count, sizeof(int)));
    step.nets = pc_keep(stream, pc_alloc(step.patches.count, sizeof(int)));
    step.vertices = pc_keep(stream, pc_alloc(step.shell.vertex_count, sizeof(int)));
    step.edges = pc_keep(stream, pc_alloc(step.shell.edge_count, sizeof(int)));

    /* The date is fixed, so that equal input gives equal bytes. */
    fputs("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('B-spline surface'),'2;1');\n"
          "FILE_NAME('surface','1970-01-01T00:00:00',(''),(''),'pctools " PC_VERSION
          "','pctools','');\n"
          "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
          out);
    add_contexts(&step, request->unit);
    add_product(&step, add_model(&step));
    fputs("ENDSEC;\nEND-ISO-10303-21;\n", out);
    free_shell(&step.shell);
}
