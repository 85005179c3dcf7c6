/* Carries out the actions of ui/input/actions.h. */
#ifndef DILA_UI_SCREEN_ACTIONS_H
#define DILA_UI_SCREEN_ACTIONS_H

#include "ui/state.h"

/* What it cannot do by itself, it adds to `requests`. */
bool screen_action_run(struct ui *ui, const struct action_call *action,
                       struct ui_requests *requests, struct error *error);

#endif
