/* Tells a tap of a lens key from a hold. Terminals send no key-up, so it goes by the repeats. */
#ifndef DILA_UI_JOG_H
#define DILA_UI_JOG_H

#include "ui/ui.h"

bool jog_press(struct ui *ui, const struct direction *direction, struct error *error);

#endif
