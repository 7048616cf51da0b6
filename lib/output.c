#include "output.h"

#include "path.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_OUTPUTS = 4,
    PIPE_BYTES = 1 << 20 /* the most that Linux grants without privilege */
};

static struct output {
    FILE *file;
    char name[PATH_MAX];      /* for messages */
    char target[PATH_MAX];    /* the name with links resolved */
    char temporary[PATH_MAX]; /* empty if written directly */
} outputs[MOST_OUTPUTS];

static void remove_temporaries(void)
{
    for (int i = 0; i < MOST_OUTPUTS; i++)
        if (outputs[i].temporary[0])
            unlink(outputs[i].temporary);
}

static void die_by_signal(int number)
{
    remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

static void arrange_cleanup(void)
{
    static bool arranged;
    if (arranged)
        return;
    arranged = true;
    const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (signal(fatal[i], die_by_signal) == SIG_IGN)
            signal(fatal[i], SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then shows as a failed write */
    if (atexit(remove_temporaries) != 0 || at_quick_exit(remove_temporaries) != 0)
        pc_fail(PC_EXIT_IO, "out of memory before writing; free some, and run it again");
}

static _Noreturn void fail_to_write(const char *name)
{
    if (errno == EPIPE) /* the reader has gone, and has said why if that was a fault */
        pc_fail_quietly(PC_EXIT_IO);
    bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    pc_fail(PC_EXIT_IO, "cannot write %s: %s; %s", name, strerror(errno ? errno : EIO),
            full ? "free some space, or write elsewhere" : "choose another place with -o");
}

static struct output *find_output(const FILE *file)
{
    for (int i = 0; i < MOST_OUTPUTS; i++)
        if (outputs[i].file == file)
            return &outputs[i];
    pc_fail(PC_EXIT_IO, "at most %d files can be written at once", MOST_OUTPUTS);
}

static mode_t default_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static FILE *open_temporary(struct output *output, const char *path, mode_t mode)
{
    if (!realpath(path, output->target))
        snprintf(output->target, PATH_MAX, "%s", path);
    const char *slash = strrchr(output->target, '/');
    int folder = slash ? (int)(slash - output->target) + 1 : 0;
    char name[PATH_MAX];
    errno = ENAMETOOLONG;
    if (strlen(path) >= PATH_MAX ||
        snprintf(name, sizeof name, "%.*s.pc-XXXXXX", folder, output->target) >= PATH_MAX)
        return NULL;
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        return NULL;
    memcpy(output->temporary, name, sizeof name);
    fchmod(descriptor, mode); /* some file systems have no modes */
    return fdopen(descriptor, "wb");
}

FILE *pc_open_output(const char *path)
{
    arrange_cleanup();
    struct output *output = find_output(NULL);
    snprintf(output->name, PATH_MAX, "%s", path ? path : "standard output");
    struct stat existing;
    if (!path || strcmp(path, "/dev/stdout") == 0)
        output->file = stdout;
    else if (stat(path, &existing) != 0)
        output->file = open_temporary(output, path, default_mode());
    else if (!S_ISREG(existing.st_mode))
        output->file = fopen(path, "wb");
    else if (access(path, W_OK) == 0)
        output->file = open_temporary(output, path, existing.st_mode & 0777);
    if (!output->file)
        fail_to_write(output->name);
#ifdef F_SETPIPE_SZ
    fcntl(fileno(output->file), F_SETPIPE_SZ, PIPE_BYTES); /* harmless on anything else */
#endif
    if (isatty(fileno(output->file)))
        pc_progress(NULL);
    return output->file;
}

void pc_require_folder(const char *path)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(pc_file_name(path) - path), path);
    if (access(folder, X_OK) != 0)
        fail_to_write(path);
}

void pc_put(FILE *out, const void *bytes, size_t size)
{
    if (size && fwrite(bytes, 1, size, out) != size)
        fail_to_write(find_output(out)->name);
}

void pc_close_output(FILE *out)
{
    struct output *output = find_output(out);
    pc_progress(NULL);
    if (fflush(out) != 0 || ferror(out) || fclose(out) != 0 ||
        (output->temporary[0] && rename(output->temporary, output->target) != 0))
        fail_to_write(output->name);
    output->temporary[0] = '\0';
    output->file = NULL;
}
