/* The lines above and below the panels: tabs, key hints, the message and the status. */
#ifndef DILA_UI_BARS_H
#define DILA_UI_BARS_H

#include "ui/ui.h"

void tabs_draw(struct ui *ui, struct canvas canvas);
/* `hints` is "COMMAND|COMMAND=label" items with semicolons between. A command stands for the key
 * that is bound to it; one in quotes is shown as it is. */
void hints_draw(struct ui *ui, struct canvas canvas, const char *hints);
/* Takes the last row of `canvas`, and more above it for a long message. */
void message_draw(struct ui *ui, struct canvas canvas);
void status_draw(struct ui *ui, struct canvas canvas);

#endif
