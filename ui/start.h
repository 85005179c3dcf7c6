/* The start screen, where a person chooses a projector. Nothing is opened or sent until they do. */
#ifndef DILA_UI_START_H
#define DILA_UI_START_H

#include "ui/state.h"

void start_open(struct ui *ui);
/* `choice` is the data of one of its items, or an address that was typed. */
void start_choose(struct ui *ui, const char *choice, struct ui_requests *requests);
/* Ends the search, if there is one. */
void start_close(struct ui *ui);

#endif
