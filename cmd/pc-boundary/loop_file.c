#include "loop_file.h"

#include "alloc.h"
#include "input.h"
#include "number.h"
#include "report.h"

#include <string.h>
#include <sys/stat.h>

static const char separators[] = " \t,;";

static void read_indices(struct pc_ints *loop, struct pc_input *input, int point_count)
{
    bool *listed = pc_alloc_zeroed(point_count, sizeof *listed), is_closed = false;
    size_t length = 0;
    for (const char *at; (at = pc_next_line(input, &length));)
        for (const char *end = at + length; (at += strspn(at, separators)) < end && *at != '#';) {
            double index = -1;
            int width = (int)strcspn(at, " \t,;#");
            if (pc_parse_double(&index, at, end) != at + width ||
                !(index >= 0 && index < point_count) || index != (int)index) {
                pc_input_fault(input, "expected a point index from 0 to %d, found \"%.*s\"",
                               point_count - 1, width < 40 ? width : 40, at);
                break;
            }
            if (is_closed || (listed[(int)index] && (int)index != loop->items[0]))
                pc_input_fault(input, "point %d comes twice; list each once",
                               is_closed ? loop->items[0] : (int)index);
            is_closed = listed[(int)index];
            if (!is_closed)
                pc_push(loop, (int)index);
            listed[(int)index] = true;
            at += width;
        }
    free(listed);
}

struct pc_loops read_loop(const char *path, int point_count)
{
    struct stat file;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0)
        pc_fail(PC_EXIT_IO, "%s is empty; list the boundary's point indices in it", path);
    struct pc_input input = pc_open_input(path);
    struct pc_ints loop = {0};
    read_indices(&loop, &input, point_count);
    if (loop.count < 3)
        pc_input_fault(&input, "a loop needs at least 3 points, and this has %d", (int)loop.count);
    pc_close_input(&input);
    return (struct pc_loops){pc_alloc_copy((int[]){0, (int)loop.count}, 2, sizeof(int)), loop.items,
                             1};
}
