/* Replays the fuzzers' corpus. Its files named good-* hold one tetrahedron, and those named bad-*
 * must be refused. */
#include "../../fuzz/exercise.h"

#include <criterion/criterion.h>
#include <glob.h>

#define CORPUS "tests/fuzz/corpus/"

static const double tetrahedron[3][4] = {{1.5, 4, -3, 0}, {-2, 0.5, 8, 0}, {0.25, 0.25, 1, -7.75}};

static void expect_tetrahedron(struct pc_stream *stream, const char *path)
{
    cr_assert_not_null(stream, "%s is refused", path);
    cr_assert_eq(pc_count(stream, "vertex"), 4, "%s", path);
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < 4; i++)
            cr_assert_eq(pc_doubles(stream, "vertex", pc_axis_name(axis))[i], tetrahedron[axis][i],
                         "%s, point %d", path, i);
    pc_free_stream(stream);
}

static void replay(const char *path)
{
    char target[32], bytes[4096];
    cr_assert_eq(sscanf(path, CORPUS "%31[^/]", target), 1);
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    for (size_t cut = 0; cut <= size; cut++)
        pc_free_stream(exercise(target, bytes, cut));
    if (strstr(path, "/bad-"))
        cr_assert_null(exercise(target, bytes, size), "%s is read", path);
    if (strstr(path, "/good-")) {
        expect_tetrahedron(exercise(target, bytes, size), path);
        if (strcmp(target, "columns") != 0)
            expect_tetrahedron(exercise("any", bytes, size), path);
    }
}

Test(corpus, every_file_and_every_prefix_is_read_or_refused)
{
    glob_t found;
    cr_assert_eq(glob(CORPUS "*/*", 0, NULL, &found), 0, "run from the top of the project");
    for (size_t i = 0; i < found.gl_pathc; i++)
        replay(found.gl_pathv[i]);
    globfree(&found);
}
