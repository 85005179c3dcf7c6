/* Other programs, run without ever blocking the loop. Each has a process group of its own, and
 * pipes in place of our terminal. */
#ifndef DILA_LOOP_CHILD_H
#define DILA_LOOP_CHILD_H

#include "base/error.h"
#include "base/text.h"
#include "loop/loop.h"

#include <sys/types.h>

/* The owner calls child_end, if child_start succeeded. */
struct child {
    struct loop *loop;
    pid_t pid;
    int input, output, errors;
    struct text said, complained; /* the latest of its standard output and error */
    bool ended;
    int status; /* once it has ended: its exit code, or 128 and the signal */
};

enum child_output {
    OUTPUT_PIPE,
    OUTPUT_TERMINAL, /* a pseudo-terminal, for a program that does not flush its prompts to a pipe
                      */
};

/* `variables` are NAME=VALUE, added to our own. Both lists end with NULL. Gives 0 or an errno. */
int child_start(struct child *child, struct loop *loop, const char *const *arguments,
                const char *const *variables, enum child_output output);
/* Takes in what it has printed so far. */
void child_take_in(struct child *child);
/* The same, after a short wait for more. False once it has ended. */
bool child_listen(struct child *child);
bool child_send(struct child *child, const char *text);
/* Asks it to end, insists after a moment, and frees the rest. */
void child_end(struct child *child);

/* Runs a command through sh to its end, for at most `limit` (or NEVER). Fails unless it exits with
 * 0; `what` names it in the error. What it printed is added to `said` and `complained`, if given.
 */
struct shell_command {
    const char *what, *command;
    const char *const *variables;
    usec limit;
    struct text *said, *complained;
};
bool child_run(struct loop *loop, const struct shell_command *command, struct error *error);

#endif
