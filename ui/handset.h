/* The handset: its buttons, what each does on the connected model, and how they are drawn. */
#ifndef DILA_UI_HANDSET_H
#define DILA_UI_HANDSET_H

#include "ui/ui.h"

enum { HANDSET_WIDTH = 28 };

void handset_draw(struct ui *ui, struct canvas canvas);
/* What a button does on this model, or NULL. */
const char *handset_command(struct ui *ui, const char *name);
/* The button that does just `command`, or NULL. */
const struct button *handset_button_for(struct ui *ui, const char *command);
/* TONE_PLAIN is pressed and not yet acked. Takes NULL. */
void handset_light(struct ui *ui, const struct button *button, enum tone tone);
/* Space-separated. */
struct phrase handset_names(void);

#endif
