/* Looks for a job that died on this projector, and offers both ways on. */
#ifndef DILA_UI_RECOVERY_H
#define DILA_UI_RECOVERY_H

#include "ui/state.h"

/* It looks once the link is up, and after each time that it has been down. */
void recovery_start(struct ui *ui);
void recovery_look_again(struct ui *ui);
void recovery_stop(struct ui *ui);

#endif
