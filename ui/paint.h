/* Lays out the screen, and draws one frame of it. */
#ifndef DILA_UI_PAINT_H
#define DILA_UI_PAINT_H

#include "ui/state.h"

void paint(struct ui *ui);
/* Whether the last frame had room. Keys do nothing that cannot be seen. */
bool paint_has_room(void);

#endif
