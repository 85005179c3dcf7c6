/* Where the simulated projector keeps each value. It is written from the protocol's own command
 * codes, and shares nothing with the catalogue's idea of places, so that the two can disagree. */
#ifndef DILA_SIM_STORES_H
#define DILA_SIM_STORES_H

#include "sim/sim.h"

/* Which copy of the setting is in use now. */
struct store store_in_use(struct sim *sim, const struct setting *setting);

#endif
