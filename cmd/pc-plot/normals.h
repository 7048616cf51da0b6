/* Gives a scene what light and occlusion need. */
#ifndef NORMALS_H
#define NORMALS_H

#include "scene.h"

/* Sets the normals: of triangles' corners from the triangles, and of a bare cloud, whose footprints
 * and spacing it also sets, from its neighbours. */
void find_normals(struct scene *scene);

/* The vertices that something is drawn at. The caller frees the list. */
int *drawn_vertices(const struct scene *scene, int *count);

#endif
