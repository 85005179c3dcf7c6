/* What the simulated projector does to a signal before its gamma tables. The input levels are as
 * the protocol's sources give them; all the rest is made up. */
#ifndef DILA_SIM_SIGNAL_H
#define DILA_SIM_SIGNAL_H

#include "sim/display.h"

#define DESIGNED_PANELS \
    ((struct gamut){.primaries = {{0.672, 0.322}, {0.280, 0.675}, {0.143, 0.049}}})

/* From the source's signal to a place in the tables, from 0 to 1. */
struct triple signal_to_tables(const struct display *display, struct triple patch);

/* The simulator's value of a setting; empty, or 0, if the model does not have it. */
struct phrase sim_text(struct sim *sim, const char *name);
double sim_number(struct sim *sim, struct phrase name);

#endif
