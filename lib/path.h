/* The parts of a file's name. */
#ifndef PC_PATH_H
#define PC_PATH_H

#include <string.h>

/* What follows the last slash. */
static inline const char *pc_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* What follows the last dot in the file's name, or the empty string at the path's end. */
static inline const char *pc_extension(const char *path)
{
    const char *name = pc_file_name(path), *dot = strrchr(name, '.');
    return dot && dot > name ? dot + 1 : name + strlen(name);
}

#endif
