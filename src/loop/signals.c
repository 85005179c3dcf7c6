#include "loop/signals.h"
#include "base/portable.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

static const int caught[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGUSR1,
                             SIGUSR2, SIGALRM, SIGPIPE, SIGTSTP, SIGWINCH};

/* Global because a signal handler has no argument of ours. */
static struct {
    int pipe[2];
    struct task *task, *main;
    struct signal_listener *listeners;
    int ending;
    int hang_up; /* the signal that told of one */
    bool postponing;
} signals;

static void note_signal(int number)
{
    int saved = errno;
    uint8_t byte = (uint8_t)number;
    ssize_t written = write(signals.pipe[1], &byte, 1);
    (void)written; /* a full pipe already holds enough to wake the loop */
    errno = saved;
}

static void handle(int number, void (*handler)(int))
{
    /* No SA_RESTART: Ctrl-C must also end a read of a script from the terminal. */
    struct sigaction action = {.sa_handler = handler};
    sigaction(number, &action, NULL);
}

static void notify(enum signal_event event)
{
    for (struct signal_listener *at = signals.listeners; at; at = at->next)
        at->notify(at->owner, event);
}

static void suspend(void)
{
    notify(SIGNAL_SUSPENDING);
    handle(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    handle(SIGTSTP, note_signal);
    notify(SIGNAL_RESUMED);
}

static void end_for(int number)
{
    if (number == SIGHUP || number == SIGPIPE) {
        if (signals.hang_up != SIGHUP)
            signals.hang_up = number;
        if (signals.postponing)
            return;
    }
    signals.ending = number;
    if (signals.main)
        task_cancel(signals.main);
}

void signals_postpone_hang_up(bool on)
{
    bool due = signals.postponing && !on && signals.hang_up && !signals.ending;
    signals.postponing = on;
    if (due)
        end_for(signals.hang_up);
}

bool signals_hang_up_is_postponed(void)
{
    return signals.postponing && signals.hang_up && !signals.ending;
}

void signals_hang_up(void)
{
    end_for(SIGHUP);
}

static void serve(void *loop)
{
    uint8_t number;
    while (task_wait_io(loop, signals.pipe[0], IO_READ, NEVER)) {
        if (read(signals.pipe[0], &number, 1) != 1)
            continue;
        if (number == SIGTSTP) {
            suspend();
        } else if (number == SIGWINCH) {
            notify(SIGNAL_RESIZED);
        } else {
            end_for(number);
        }
    }
}

void signals_start(struct loop *loop)
{
    if (!portable_pipe(signals.pipe, 0))
        return;
    portable_prepare(signals.pipe[1]);
    signals.main = loop_task(loop);
    signals.task = task_start(loop, serve, loop);
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        struct sigaction inherited;
        sigaction(caught[i], NULL, &inherited);
        if (caught[i] != SIGHUP || inherited.sa_handler != SIG_IGN) /* nohup is obeyed */
            handle(caught[i], note_signal);
    }
    handle(SIGXFSZ, SIG_IGN); /* a file too large is then an error of the write */
}

void signals_stop(void)
{
    task_stop(signals.task);
    signals.task = NULL;
}

int signals_ending(void)
{
    return signals.ending;
}

void signals_forget(void)
{
    signals.ending = 0;
}

void signals_listen(struct signal_listener *listener)
{
    listener->next = signals.listeners;
    signals.listeners = listener;
}

void signals_unlisten(struct signal_listener *listener)
{
    for (struct signal_listener **at = &signals.listeners; *at; at = &(*at)->next) {
        if (*at == listener) {
            *at = listener->next;
            return;
        }
    }
}
