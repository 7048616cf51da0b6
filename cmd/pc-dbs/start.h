#ifndef START_H
#define START_H

#include "dbs.h"

/* If the piece's surface came from the Coons patch and lost its way, solves for parameters on the
 * piece's mesh, evolves a second surface from them, and keeps the better. It needs a mesh. */
void start_again_if_lost(struct pc_piece *piece, struct pc_goal goal, struct dbs_settings settings);

#endif
