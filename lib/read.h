/* What every stage reads: PLY, or plain lines of coordinates. */
#ifndef PC_READ_H
#define PC_READ_H

#include "input.h"
#include "stream.h"

/* Reads lines that each have the same number of coordinates, two or more. On bad input, records a
 * fault and returns NULL. */
struct pc_stream *pc_parse_plain(struct pc_input *input);

#endif
