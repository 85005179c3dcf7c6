/* Takes over the terminal, and gives it back as it was. */
#ifndef DILA_UI_TERMINAL_TERMINAL_H
#define DILA_UI_TERMINAL_TERMINAL_H

#include "base/error.h"

struct terminal {
    void *screen; /* ncurses' */
    bool taken;
};

bool terminal_open(struct terminal *terminal, struct error *error);
void terminal_close(struct terminal *terminal);
/* Around Ctrl-Z. */
void terminal_leave(struct terminal *terminal);
void terminal_enter(struct terminal *terminal);
/* Takes the window's present size, and makes the next frame whole. */
void terminal_refit(void);
/* False while the terminal takes no output: a write would then hold up the loop. */
bool terminal_is_ready(void);

#endif
