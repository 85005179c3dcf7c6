#include "ui/terminal/terminal.h"

#include <curses.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool has_capability(const char *name)
{
    const char *value = tigetstr(name);
    return value && (intptr_t)value != -1;
}

/* Marked pastes, and mouse clicks in the form that has no limit on the column. */
static void set_modes(bool on)
{
    char last = on ? 'h' : 'l';
    printf("\033[?2004%c", last);
    if (has_capability("kmous"))
        printf("\033[?1000%c\033[?1006%c", last, last);
    fflush(stdout);
}

bool terminal_open(struct terminal *terminal, struct error *error)
{
    const char *kind = getenv("TERM");
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return fail_usage(error, "the full screen needs a terminal; give a verb such as "
                                 "\"status\", or over SSH use ssh -t");
    terminal->screen = newterm(NULL, stdout, stdin);
    if (!terminal->screen || !has_capability("cup")) {
        terminal_close(terminal);
        return fail_usage(
            error,
            "the terminal \"%.40s\" cannot show a full screen; set TERM, or use \"dila shell\"",
            kind ? kind : "");
    }
    /* Raw, so that Ctrl-S cannot freeze the screen while a motor runs. */
    raw();
    noecho();
    nonl();
    typeahead(-1);
    if (has_colors())
        start_color();
    terminal_enter(terminal);
    return true;
}

void terminal_enter(struct terminal *terminal)
{
    terminal->taken = true;
    reset_prog_mode();
    set_modes(true);
    terminal_refit();
}

void terminal_leave(struct terminal *terminal)
{
    if (!terminal->taken)
        return;
    terminal->taken = false;
    set_modes(false);
    endwin();
}

void terminal_close(struct terminal *terminal)
{
    terminal_leave(terminal);
    if (terminal->screen) {
        if (!isendwin())
            endwin();
        delscreen(terminal->screen);
    }
    terminal->screen = NULL;
}

void terminal_refit(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row && size.ws_col)
        resize_term(LESSER(size.ws_row, 500), LESSER(size.ws_col, 1000));
    clearok(curscr, TRUE);
}

bool terminal_is_ready(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    return poll(&output, 1, 0) != 0;
}
