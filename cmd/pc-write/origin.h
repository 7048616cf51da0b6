/* Keeps survey coordinates intact in single precision, where a UTM northing has steps of half a
 * metre. */
#ifndef ORIGIN_H
#define ORIGIN_H

#include "formats.h"

/* Whether floats would lose what a scanner can measure: of points, and of any scalar column. */
bool floats_spoil_points(struct pc_points points);
bool floats_spoil_column(const struct pc_property *column, int count);

/* Zero if floats hold the points; else a round position near them, from which floats do. */
struct vec3 origin_for_floats(struct pc_points points);

/* Subtracts the origin that the user gave, or one that the format needs, with a warning. */
void settle_origin(struct pc_stream *stream, const struct format *format, struct request *request);

/* Prints "origin X Y Z" and a NUL, if the origin is not zero. Returns whether it did. */
enum { ORIGIN_BYTES = 112 };
bool describe_origin(char text[ORIGIN_BYTES], struct vec3 origin);

#endif
