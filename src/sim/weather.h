/* The simulator's moods: uneven answers, stalls, deaf spells, and changes of its own. */
#ifndef DILA_SIM_WEATHER_H
#define DILA_SIM_WEATHER_H

#include "sim/sim.h"

/* With an HDR signal, the picture mode becomes the first of these that the model has. */
#define WEATHER_HDR_MODES "hdr hdr10 frame-adapt-hdr 3d user-1"

/* What befalls one frame. */
struct fate {
    usec stall; /* before it is looked at */
    usec latency;
    const char *unheard; /* why it is ignored, or NULL */
    bool answer_lost;    /* it is carried out all the same */
};

/* Starts whatever is due at this frame, which is number sim->frames. */
struct fate weather_meet(struct sim *sim, const struct bytes *frame);
/* The picture mode has changed, and the projector will have finished saying so at `from`. */
void weather_after_mode_change(struct sim *sim, usec from);
/* The picture mode follows the signal. */
void weather_set_signal(struct sim *sim, enum sim_signal signal);
/* From SDR to PQ, or back. */
void weather_change_signal(struct sim *sim);
/* From the first to the second, or from any other to the first. */
void weather_change_installation(struct sim *sim);
bool weather_has_signal(const struct sim *sim);

#endif
