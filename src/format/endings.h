/* What the ending of a file's name promises. */
#ifndef DILA_FORMAT_ENDINGS_H
#define DILA_FORMAT_ENDINGS_H

#include "base/error.h"

/* In any letter case. `ending` has no dot. */
bool ending_is(const char *path, const char *ending);
/* Fails if the name promises a well-known format that is not among the space-separated `written`.
 */
bool ending_check_output(const char *path, const char *written, struct error *error);
/* Fails, saying what to export instead, for another program's own format. */
bool ending_check_input(const char *path, struct error *error);

#endif
