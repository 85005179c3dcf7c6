/* dila shell: commands one line at a time, with readline at a terminal and without it in a pipe. */
#ifndef DILA_CLI_PROMPT_H
#define DILA_CLI_PROMPT_H

#include "cli/console.h"

/* From a pipe, gives the status of the first command that failed. */
enum status prompt_run(struct console *console);

#endif
