/* Joins the screen to a projector: the connection, the queue and the poller, and what they report.
 */
#ifndef DILA_UI_DRIVER_H
#define DILA_UI_DRIVER_H

#include "ui/state.h"

/* From ui->options. It sends nothing. */
bool driver_open(struct ui *ui, struct error *error);
/* From the start screen: `target` is what -p takes, or NULL for the demo. */
bool driver_choose(struct ui *ui, const char *target);
void driver_start(struct ui *ui);
/* Before each frame: asks for the password when the projector wants one. */
void driver_tend(struct ui *ui);
/* Stops what runs and puts the projector in order. Call it after the terminal is given back. */
void driver_close(struct ui *ui);

#endif
