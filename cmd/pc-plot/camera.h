/* An orthographic view of a scene. */
#ifndef CAMERA_H
#define CAMERA_H

#include "scene.h"
#include "settings.h"

struct camera {
    struct vec3 right, up, back; /* a right-handed frame; `back` points at the viewer */
    struct vec3 target;          /* is seen in the middle */
    struct vec2 size;            /* of what is seen, in the scene's units; never zero */
};

/* Unless the settings name an axis, looks at the scene's broad side, from the outside of its
 * surface and a little askew. All is in view unless they zoom or focus. The scene needs normals. */
struct camera aim_camera(const struct scene *scene, const struct settings *settings);

/* Moves the scene into a panel of that many pixels. */
void project_scene(struct scene *scene, const struct camera *camera, double pixels_per_unit,
                   int width, int height);

#endif
