#include "remarks.h"

#include <stdarg.h>
#include <stdio.h>

void remark(struct remarks *remarks, const char *format, ...)
{
    if (remarks->count == MOST_REMARKS)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remarks->texts[remarks->count++], REMARK_BYTES, format, arguments);
    va_end(arguments);
}
