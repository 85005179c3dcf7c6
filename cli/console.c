#include "cli/console.h"

#include "command/runner.h"
#include "loop/signals.h"

#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static void wipe_progress(struct console *console)
{
    if (console->line_in_use)
        fputs("\r\033[K", stderr);
    console->line_in_use = false;
}

static void print(void *owner, enum channel channel, const char *text)
{
    wipe_progress(owner);
    if (channel != CHANNEL_RESULT)
        fputs("dila: ", stderr);
    print_line(channel == CHANNEL_RESULT ? stdout : stderr, text);
}

void console_tell(const struct error *error)
{
    fputs("dila: ", stderr);
    print_line(stderr, error_shown(error).text);
}

static void show_progress(void *argument)
{
    struct console *console = argument;
    const struct context *context = &console->context;
    struct loop *loop = context->projector->loop;
    while (task_sleep(loop, MS(250))) {
        const char *work =
            *context->progress.work.text ? context->progress.work.text : context->position.text;
        if (!*work && session_status(context->projector->session)->health != HEALTH_UP)
            work = "waiting for the projector";
        usec elapsed = loop_now(loop) - console->started;
        if (!*work || !console->started || elapsed < SECONDS(1))
            continue;
        struct winsize size = {.ws_col = 80};
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
        struct phrase outlook = progress_outlook(&context->progress, loop_now(loop));
        struct phrase tail = phrase_of("... %s%s%.0f s", outlook.text, *outlook.text ? "; " : "",
                                       in_seconds(elapsed));
        int room = (size.ws_col ? size.ws_col : 80) - 1 - (int)strlen(tail.text);
        fprintf(stderr, "\r%.*s%s\033[K", GREATER(room, 0),
                phrase_of_bytes((const uint8_t *)work, strlen(work)).text,
                room < 0 ? "" : tail.text);
        console->line_in_use = true;
    }
}

/* A byte at a time, so that the next line of a pipe stays where it is. */
static bool read_line(struct loop *loop, struct phrase *line)
{
    size_t length = 0;
    char byte = '\0';
    while (byte != '\n' && task_wait_io(loop, STDIN_FILENO, IO_READ, NEVER) &&
           read(STDIN_FILENO, &byte, 1) == 1) {
        if (length + 1 < sizeof line->text)
            line->text[length++] = byte;
        else if (!isatty(STDIN_FILENO))
            return false;
    }
    return length && !task_cancelled(loop);
}

/* False if cancelled, or at the end of input. */
static bool read_answer(struct console *console, const char *prompt, bool hidden,
                        struct phrase *answer)
{
    struct termios shown, quiet;
    usec started = console->started;
    console->started = 0;
    wipe_progress(console);
    hidden = hidden && tcgetattr(STDIN_FILENO, &shown) == 0;
    if (hidden) {
        quiet = shown;
        quiet.c_lflag = (quiet.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &quiet);
    }
    fputs(prompt, stderr);
    *answer = (struct phrase){""};
    bool read_it = read_line(console->context.projector->loop, answer);
    if (hidden)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &shown);
    answer->text[strcspn(answer->text, "\r\n")] = '\0';
    console->started = started;
    return read_it;
}

static bool ask(void *owner, const char *question)
{
    struct phrase answer;
    return read_answer(owner, phrase_of("%s [y/N] ", question).text, false, &answer) &&
           (*answer.text == 'y' || *answer.text == 'Y');
}

static bool enter(void *owner, const char *prompt, struct phrase *answer)
{
    bool entered = read_answer(owner, phrase_of("%s ", prompt).text, false, answer);
    if (!entered || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    return entered;
}

/* The password is asked for only if nothing has got through, so that no command runs twice. */
static bool got_password(struct console *console)
{
    struct session *session = console->connection->session;
    const struct session_status *status = session_status(session);
    struct phrase password;
    if (status->health != HEALTH_LOCKED || status->recoveries || !isatty(STDIN_FILENO) ||
        !isatty(STDERR_FILENO) || !read_answer(console, "Projector password: ", true, &password) ||
        !*password.text)
        return false;
    session_set_password(session, password.text);
    return true;
}

void console_init(struct console *console, struct connection *connection,
                  const char *const *options)
{
    *console = (struct console){connection_context(connection, options), connection, 0, false};
    console->context.say = print;
    console->context.ask = isatty(STDIN_FILENO) ? ask : NULL;
    console->context.enter = enter;
    console->context.owner = console;
}

enum status console_run(struct console *console, const struct script *script)
{
    struct connection *connection = console->connection;
    struct loop *loop = connection->projector.loop;
    struct error error;
    /* A trace on the same terminal shows progress well enough. */
    bool watched = isatty(STDERR_FILENO) && connection->traffic.trace != stderr;
    struct task *ticker = watched ? task_start(loop, show_progress, console) : NULL;
    bool ok;
    int tries = 0;
    do {
        console->started = loop_now(loop);
        ok = script_run(&console->context, script, &error);
    } while (!ok && ++tries <= 3 && got_password(console));
    task_stop(ticker);
    wipe_progress(console);
    if (ok)
        return STATUS_OK;
    if (error.status == STATUS_CONNECT && connection->near_profile)
        error_append(&error, " (Did you mean the profile \"%s\"?)", connection->near_profile);
    console_tell(&error);
    return error.status;
}
