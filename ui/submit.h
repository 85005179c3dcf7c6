/* Checks a line of verbs, asks about it if that is due, and queues it. */
#ifndef DILA_UI_SUBMIT_H
#define DILA_UI_SUBMIT_H

#include "ui/state.h"

/* `source` is WISH_KEYED, WISH_TYPED or WISH_CONFIRMED. */
bool submit(struct ui *ui, const char *line, enum wish_kind source, struct wishes *wishes,
            struct error *error);
/* Checks it for a key map, which serves every model and may name files that come later. */
bool submit_check(const struct ui *ui, const char *line, struct error *error);

#endif
