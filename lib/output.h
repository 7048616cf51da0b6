/* Output that appears whole or not at all. Every failure ends the tool with a message, and
 * removes each file that is still open. */
#ifndef PC_OUTPUT_H
#define PC_OUTPUT_H

#include <stdio.h>

/* Opens `path`, or standard output if it is NULL. A regular file is written under a temporary
 * name beside it; a device or a pipe is written directly. Four can be open at once. */
FILE *pc_open_output(const char *path);

/* Ends the tool, as pc_open_output would, if the folder of `path` is missing. Touches nothing. */
void pc_require_folder(const char *path);

/* A checked fwrite. Errors of other stdio calls are caught by pc_close_output. */
void pc_put(FILE *out, const void *bytes, size_t size);

/* Checks that all was written, and gives the file its name. */
void pc_close_output(FILE *out);

#endif
