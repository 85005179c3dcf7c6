/* What the simulated projector does with one frame, apart from any link. */
#ifndef DILA_SIM_BEHAVIOUR_H
#define DILA_SIM_BEHAVIOUR_H

#include "sim/sim.h"

struct reaction {
    bool ack;
    struct bytes reply;          /* a frame or bare bytes; may be empty */
    usec takes;                  /* beyond the usual latency */
    const struct setting *table; /* whose bytes come next */
    const char *ignored;         /* why, or NULL */
};

struct reaction sim_react(struct sim *sim, const struct bytes *frame);
/* Stores a value, or gives the reason why the present state does not take it. */
const char *sim_apply(struct sim *sim, const struct value *value);
/* Gives the reason if the request is ignored. */
const char *sim_switch_power(struct sim *sim, bool on);
void sim_press(struct sim *sim, const struct key *key, struct reaction *reaction);

#endif
