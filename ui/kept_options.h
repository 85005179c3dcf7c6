/* Options that the screen keeps from one command to the next: the plot's target, and the meter's.
 */
#ifndef DILA_UI_KEPT_OPTIONS_H
#define DILA_UI_KEPT_OPTIONS_H

#include "ui/state.h"

/* The action's words are the options of curve make. With none, it offers a list. */
bool kept_options_set_plot_target(struct ui *ui, const struct action_call *action,
                                  struct ui_requests *requests, struct error *error);
/* Its words are options of measure. The value "none" takes one back. */
bool kept_options_set_measuring(struct ui *ui, const struct action_call *action,
                                struct error *error);
/* Takes those of the command line, for a context that has just been made. */
bool kept_options_from_start(struct ui *ui, struct error *error);

#endif
