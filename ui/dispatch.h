/* Grants wishes. A line of commands from a key, a click or the console is one of them: the screen's
 * own actions in it run at once, and the rest is submitted. */
#ifndef DILA_UI_DISPATCH_H
#define DILA_UI_DISPATCH_H

#include "ui/state.h"

/* Frees them too. */
void dispatch(struct ui *ui, struct wishes *wishes);
/* A keymap_rules check_command, whose owner is the ui. */
bool dispatch_check(void *ui, const char *line, struct error *error);

#endif
