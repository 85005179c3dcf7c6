/* Joins the screen to a projector: the connection, the queue and the poller, and what they report.
 */
#ifndef DILA_UI_PROJECTOR_LINK_H
#define DILA_UI_PROJECTOR_LINK_H

#include "ui/state.h"

/* From ui->options. It sends nothing. */
bool projector_link_open(struct ui *ui, struct error *error);
/* From the start screen: `target` is what -p takes, or NULL for the demo. */
bool projector_link_choose(struct ui *ui, const char *target);
void projector_link_start(struct ui *ui);
/* Before each frame: asks for the password when the projector wants one. */
void projector_link_tend(struct ui *ui);
/* Stops what runs and puts the projector in order. Call it after the terminal is given back. */
void projector_link_close(struct ui *ui);

#endif
