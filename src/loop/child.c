#include "loop/child.h"

#include "base/portable.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE SECONDS(1)

enum { KEPT_BYTES = 64 * 1024 };

extern char **environ; /* NOLINT(readability-redundant-declaration): POSIX has it in no header */

/* The caller frees the list, whose strings are borrowed. */
static const char **environment_with(const char *const *variables)
{
    size_t added = 0, inherited = 0;
    while (variables && variables[added])
        added++;
    while (environ[inherited])
        inherited++;
    const char **all = allocate((added + inherited + 1) * sizeof *all);
    size_t count = 0;
    for (; count < added; count++)
        all[count] = variables[count];
    for (size_t i = 0; i < inherited; i++) {
        bool replaced = false;
        for (size_t j = 0; j < added; j++)
            replaced = replaced || strncmp(environ[i], all[j], strcspn(all[j], "=") + 1) == 0;
        if (!replaced)
            all[count++] = environ[i];
    }
    return all;
}

static int spawn(pid_t *pid, const int ends[3], const char *const *arguments,
                 const char *const *variables)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t ignored_by_us;
    posix_spawn_file_actions_init(&actions);
    for (int fd = 0; fd < 3; fd++)
        posix_spawn_file_actions_adddup2(&actions, ends[fd], fd);
    sigemptyset(&ignored_by_us);
    sigaddset(&ignored_by_us, SIGXFSZ);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_by_us);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const char **environment = environment_with(variables);
    int failure = posix_spawnp(pid, arguments[0], &actions, &attributes, (char *const *)arguments,
                               (char *const *)environment);
    free(environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static void close_once(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

int child_start(struct child *child, struct loop *loop, const char *const *arguments,
                const char *const *variables, enum child_output output)
{
    int theirs[3] = {-1, -1, -1}, *const ours[3] = {&child->input, &child->output, &child->errors},
        failure = 0;
    *child = (struct child){loop, .input = -1, .output = -1, .errors = -1};
    for (int fd = 0; fd < 3 && !failure; fd++) {
        int ends[2];
        if (fd == STDOUT_FILENO && output == OUTPUT_TERMINAL ? !portable_terminal(ends)
                                                             : !portable_pipe(ends, fd == 0)) {
            failure = errno;
            continue;
        }
        theirs[fd] = ends[fd != 0];
        *ours[fd] = ends[fd == 0];
    }
    if (!failure)
        failure = spawn(&child->pid, theirs, arguments, variables);
    for (int fd = 0; fd < 3; fd++) {
        close_once(&theirs[fd]);
        if (failure)
            close_once(ours[fd]);
    }
    return failure;
}

static void take_in(int *fd, struct text *text)
{
    char chunk[4096];
    ssize_t count = -1;
    for (int reads = 0; *fd >= 0 && reads < 64 && (count = read(*fd, chunk, sizeof chunk)) > 0;
         reads++) {
        for (ssize_t i = 0; i < count; i++)
            if (!chunk[i])
                chunk[i] = '?';
        text_add(text, chunk, (size_t)count);
    }
    if (count == 0 || (*fd >= 0 && count < 0 && errno == EIO)) /* which is how a terminal ends */
        close_once(fd);
    if (text->length > KEPT_BYTES) {
        memmove(text->data, text->data + text->length - KEPT_BYTES / 2, KEPT_BYTES / 2 + 1);
        text->length = KEPT_BYTES / 2;
    }
}

void child_take_in(struct child *child)
{
    take_in(&child->output, &child->said);
    take_in(&child->errors, &child->complained);
}

bool child_listen(struct child *child)
{
    int status;
    if (child->ended)
        return false;
    /* Its end may not close the pipe, which a program that it left running can hold. */
    task_wait(child->loop, child->output, IO_READ,
              loop_now(child->loop) + (child->output < 0 ? MS(2) : MS(20)));
    pid_t found = waitpid(child->pid, &status, WNOHANG);
    child->ended = found > 0 || (found < 0 && errno == ECHILD);
    if (found > 0)
        child->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    child_take_in(child);
    return !child->ended;
}

bool child_send(struct child *child, const char *text)
{
    return !child->ended &&
           portable_write(child->input, text, strlen(text)) == (ssize_t)strlen(text);
}

void child_end(struct child *child)
{
    close_once(&child->input);
    for (int signal = SIGTERM; !child->ended; signal = SIGKILL) {
        kill(-child->pid, signal);
        usec until = loop_now(child->loop) + GRACE;
        while (loop_now(child->loop) < until && child_listen(child))
            continue;
        if (signal == SIGKILL)
            break;
    }
    close_once(&child->output);
    close_once(&child->errors);
    text_free(&child->said);
    text_free(&child->complained);
}

bool child_run(struct loop *loop, const struct shell_command *command, struct error *error)
{
    struct child child;
    usec start = loop_now(loop);
    int failure =
        child_start(&child, loop, (const char *const[]){"/bin/sh", "-c", command->command, NULL},
                    command->variables, OUTPUT_PIPE);
    if (failure)
        return fail(error, STATUS_UNEXPECTED, "cannot start %s: %s", command->what,
                    strerror(failure));
    close_once(&child.input);
    while (!task_cancelled(loop) && loop_now(loop) - start < command->limit && child_listen(&child))
        continue;
    bool ok = child.ended && child.status == 0;
    if (task_cancelled(loop))
        ok = fail_cancelled(error);
    else if (!child.ended)
        error_set(error, STATUS_SILENT, "%s did not end within %.0f s", command->what,
                  in_seconds(command->limit));
    else if (!ok)
        error_set(error, STATUS_UNEXPECTED, "%s ended with status %d", command->what, child.status);
    if (command->said)
        text_printf(command->said, "%s", text_string(&child.said));
    if (command->complained)
        text_printf(command->complained, "%s", text_string(&child.complained));
    else if (!ok && child.ended && child.complained.length)
        error_append(error, ": %.300s", last_line(child.complained.data));
    child_end(&child);
    return ok;
}
