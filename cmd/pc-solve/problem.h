/* The equations that a stream poses. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "pctools.h"
#include "system.h"

/* The stream owns the arrays. Ends the tool if a stage is missing or a weight is unusable. */
struct pc_problem require_problem(struct pc_stream *stream);

/* Ends the tool, naming the points, unless all can reach the boundary. */
void require_solvable(const struct pc_system *system);

#endif
