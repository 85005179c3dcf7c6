/* The lines above and below the panels: tabs, key hints, the message and the status. */
#ifndef DILA_UI_WIDGETS_BARS_H
#define DILA_UI_WIDGETS_BARS_H

#include "ui/widgets/view.h"

enum tone { TONE_PLAIN, TONE_GOOD, TONE_WARNING, TONE_BAD };

struct message {
    char text[640];
    enum tone tone;
};

/* `names` are the panels', space-separated. The view's scope is the one on show. */
void tabs_draw(const struct view *view, struct canvas canvas, const char *names);
/* `hints` is "COMMAND|COMMAND=label" items with semicolons between. A command stands for the key
 * that is bound to it; one in quotes is shown as it is. */
void hints_draw(const struct view *view, struct canvas canvas, const char *hints);
/* Takes the last row of `canvas`, and more above it for a long message. */
void message_draw(struct canvas canvas, const struct message *message);
/* In place of the message, while a command runs: `position` is where in a script it is. False if
 * there is nothing to show yet. */
bool progress_draw(const struct view *view, struct canvas line, const char *position);
/* `flags` stand at the right end. */
void status_draw(const struct view *view, struct canvas canvas, const char *flags);

#endif
