/* Options that the screen keeps from one command to the next: the plot's target, and the meter's.
 */
#ifndef DILA_UI_AIMS_H
#define DILA_UI_AIMS_H

#include "ui/state.h"

/* The action's words are the options of curve make. With none, it offers a list. */
bool aims_set_plot_target(struct ui *ui, const struct action_call *action, struct wishes *wishes,
                          struct error *error);
/* Its words are options of measure. The value "none" takes one back. */
bool aims_set_measuring(struct ui *ui, const struct action_call *action, struct error *error);
/* Takes those of the command line, for a context that has just been made. */
bool aims_take_options(struct ui *ui, struct error *error);

#endif
