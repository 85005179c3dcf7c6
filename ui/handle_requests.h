/* Does what keys, panels and overlays request: opens and closes overlays, and starts lines of
 * commands. */
#ifndef DILA_UI_HANDLE_REQUESTS_H
#define DILA_UI_HANDLE_REQUESTS_H

#include "ui/state.h"

/* In order. Frees them too. */
void handle_requests(struct ui *ui, struct ui_requests *requests);

#endif
