/* Commands at an ordinary terminal or in a pipe: results, errors, progress and questions. */
#ifndef DILA_CLI_CONSOLE_H
#define DILA_CLI_CONSOLE_H

#include "command/connection.h"
#include "format/user/script.h"

struct console {
    struct context context;
    struct connection *connection;
    usec started;     /* the running command */
    bool line_in_use; /* by progress */
};

void console_init(struct console *console, struct connection *connection,
                  const char *const *options);
/* Runs a script, asks for a password if that is what it takes, and tells of a failure. */
enum status console_run(struct console *console, const struct script *script);
void console_tell(const struct error *error);

#endif
