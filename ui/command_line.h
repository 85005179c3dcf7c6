/* A line of commands, from a key, a click or the console. The screen's own actions in it run at
 * once, and its verbs go into the queue. */
#ifndef DILA_UI_COMMAND_LINE_H
#define DILA_UI_COMMAND_LINE_H

#include "ui/state.h"

typedef void request_handler(struct ui *ui, struct ui_requests *requests);

/* The request is REQUEST_KEYED, REQUEST_TYPED or REQUEST_CONFIRMED. What the line requests in turn
 * goes to `handle`. */
void command_line_start(struct ui *ui, const struct ui_request *request, request_handler *handle);
/* A keymap_rules check_command, whose owner is the ui. */
bool command_line_check(void *ui, const char *line, struct error *error);

#endif
