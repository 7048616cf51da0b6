/* From a file of any format to a tidy stream. */
#ifndef LOAD_H
#define LOAD_H

#include "formats.h"

#include "sniff.h"

/* Reads the input as `format`, which is not PC_FORMAT_FOREIGN. On bad input, records a fault and
 * returns NULL. */
struct pc_stream *load(struct pc_input *input, enum pc_format format,
                       const struct text_hints *hints, struct remarks *remarks);

#endif
