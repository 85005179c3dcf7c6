/* A line of commands, from a key, a click or the console. The screen's own actions in it run at
 * once, and its verbs go into the queue. */
#ifndef DILA_UI_COMMAND_LINE_H
#define DILA_UI_COMMAND_LINE_H

#include "ui/state.h"

/* The request is REQUEST_KEYED, REQUEST_TYPED or REQUEST_CONFIRMED. A question about it goes into
 * `more`. */
void command_line_start(struct ui *ui, const struct ui_request *request, struct ui_requests *more);
/* A keymap_rules check_command, whose owner is the ui. */
bool command_line_check(void *ui, const char *line, struct error *error);

#endif
