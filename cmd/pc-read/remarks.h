/* What the user should hear about a reading that succeeds. It is held back until then, so that a
 * reading that fails gives one message. */
#ifndef REMARKS_H
#define REMARKS_H

#include "report.h"

enum { MOST_REMARKS = 8, REMARK_BYTES = 400 };

struct remarks {
    char texts[MOST_REMARKS][REMARK_BYTES];
    int count;
};

void remark(struct remarks *remarks, const char *format, ...) PC_PRINTF(2, 3);

#endif
