/* Carries out the actions of ui/input/actions.h. */
#ifndef DILA_UI_PERFORM_H
#define DILA_UI_PERFORM_H

#include "ui/state.h"

/* What it cannot do by itself, it adds to `wishes`. */
bool perform(struct ui *ui, const struct action_call *action, struct wishes *wishes,
             struct error *error);

#endif
