/* Takes a line of commands from a key, a click or the console. The screen's own actions run at
 * once. The rest is checked, asked about if it has to be, and queued. */
#ifndef DILA_UI_DISPATCH_H
#define DILA_UI_DISPATCH_H

#include "ui/ui.h"

void dispatch(struct ui *ui, const char *line);
void dispatchf(struct ui *ui, const char *format, ...) PRINTF_LIKE(2, 3);
/* For a line that a person typed out: it is never dropped or merged as a held key would be. */
void dispatch_typed(struct ui *ui, const char *line);
/* Runs `prefix` with `word` quoted after it. */
void dispatch_with(struct ui *ui, const char *prefix, const char *word);
/* A keymap_rules check_command, whose owner is the ui. */
bool dispatch_check(void *ui, const char *line, struct error *error);

#endif
