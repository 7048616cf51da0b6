/* The steps from stars to a finished sheet, in their order. */
#ifndef STEPS_H
#define STEPS_H

#include "geom/mesh.h"
#include "survey.h"

/* A mesh, and its connected parts. */
struct surface {
    struct pc_mesh mesh;
    int *parts; /* for each point, from 0; -1 if it is in no triangle */
    int part_count;
    int core_count; /* so many triangles come first that are Delaunay triangles on flat ground */
};

/* Grows manifold parts over the points, into an empty mesh. */
void grow_surface(struct surface *surface, const struct survey *survey);

/* Removes the parts that have grown in among the points of a larger one, or through clutter. */
void remove_fragments(struct surface *surface, const struct survey *survey);

/* Fills the boundary loops that are neither an outline nor a hole. */
void fill_gaps(struct surface *surface, const struct survey *survey);

/* Fills every boundary loop but the longest of each part. */
void fill_holes(struct surface *surface);

/* Takes in the unused points that lie near the mesh. Their sizes become at most the mesh's there.
 */
void take_in_leftovers(struct surface *surface, struct survey *survey);

/* The share of the points that have a second layer close by, and one of them. */
double doubled_share(int *example, const struct pc_mesh *mesh, const struct survey *survey);

/* Changes the mesh until no two triangles cross, as far as bounded work allows. Returns how many
 * still do, and a point of one. */
int remove_crossings(int *example, struct surface *surface, const struct survey *survey);

/* For each part, whether it must be turned over to face the right way. Point i is in row rows[i],
 * and is `scale` times as far out as its viewpoint's units say. The caller frees the result. */
bool *find_reversed(const struct surface *surface, const struct sight *sight, const int *rows,
                    double scale);

#endif
