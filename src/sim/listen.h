/* Puts a simulator where other programs can reach it: on a TCP port or a pseudo-terminal. Both
 * print where that is, and serve until the calling task is cancelled. */
#ifndef DILA_SIM_LISTEN_H
#define DILA_SIM_LISTEN_H

#include "link/target.h"
#include "sim/sim.h"

/* It also answers SDDP searches, on the UDP port of the same number. */
bool sim_listen(struct sim *sim, const struct address *address, struct error *error);
/* `link_path`, if not NULL, becomes a symbolic link to the device. */
bool sim_serve_pty(struct sim *sim, const char *link_path, struct error *error);

#endif
