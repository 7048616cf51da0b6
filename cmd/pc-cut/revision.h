/* Rids a pattern of the pieces and darts that are too small to sew. */
#ifndef REVISION_H
#define REVISION_H

#include "cut.h"

/* Starts from the surface's seams and their pattern `flat`. If it finds seams that meet the request
 * and are less work to sew, or the only ones that meet it, it replaces the surface and the outcome.
 * The seams that `given` has stay. */
void revise_seams(struct surface *surface, struct outcome *outcome, const struct vec2 *flat,
                  const struct surface *given, struct request request);

#endif
