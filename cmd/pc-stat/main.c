/* pc-stat: measures whatever a stream holds. */
#include "output.h"
#include "pctools.h"
#include "sections.h"

int main(int argc, char **argv)
{
    bool json = false;
    const struct pc_option table[] = {{"json", 0, NULL, "write one JSON object", .flag = &json},
                                      {0}};
    const struct pc_tool tool = {"pc-stat",
                                 "Measures whatever a stream holds, as `name value` lines.", table,
                                 .writes_no_stream = true};
    struct pc_options options = pc_parse_options(argc, argv, &tool);

    struct pc_stream *stream = pc_read(options.input);
    struct figures figures = measure_stream(stream);
    pc_free_stream(stream);

    FILE *out = pc_open_output(options.output);
    (json ? print_json : print_lines)(out, &figures);
    pc_close_output(out);
    free(figures.items);
    return PC_DONE;
}
