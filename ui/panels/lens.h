/* What the Lens panel offers to key maps and the console. */
#ifndef DILA_UI_PANELS_LENS_H
#define DILA_UI_PANELS_LENS_H

#include "ui/ui.h"

/* Offers to recall, save or name a memory. */
void lens_memory_open(struct ui *ui, const char *number);

#endif
