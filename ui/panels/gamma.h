/* What the Gamma panel shares with its curve editor and the actions. */
#ifndef DILA_UI_PANELS_GAMMA_H
#define DILA_UI_PANELS_GAMMA_H

#include "ui/ui.h"

/* `words` are the options of curve make. With none, it offers a list. */
bool gamma_set_target(struct ui *ui, char *const *words, size_t count, struct error *error);
/* False, leaving `curve` alone, unless all three tables are confirmed. */
bool gamma_tables(struct ui *ui, struct curve *curve);
/* `target` may be NULL. Unless `index` is negative, that point of `color` is marked. */
void gamma_plot(struct canvas canvas, const struct curve *curve, const struct curve *target,
                int index, size_t color);

#endif
