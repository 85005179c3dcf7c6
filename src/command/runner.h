/* Checks a script whole, and then runs it. One command is a script too. */
#ifndef DILA_COMMAND_RUNNER_H
#define DILA_COMMAND_RUNNER_H

#include "command/verb.h"
#include "format/user/script.h"

/* Sends nothing. The caller frees `check` with check_free, also after a failure. */
bool script_check(struct context *context, const struct script *script, struct check *check,
                  struct error *error);
/* Checks; if the model matters, asks for it and checks again; then runs. */
bool script_run(struct context *context, const struct script *script, struct error *error);
bool line_run(struct context *context, const char *line, struct error *error);

/* Checks or runs a script on behalf of `parent`. */
bool script_nested(const struct call *parent, const struct script *script);

/* Before the program ends: sees that the changes since a mark are not lost with it. */
void runner_leave(struct context *context, bool flip_back);

#endif
