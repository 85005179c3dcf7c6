/* What lies between a patch and its reading in the simulator: a pattern source, a room and two
 * meters. */
#ifndef DILA_SIM_ROOM_H
#define DILA_SIM_ROOM_H

#include "measure/instruments.h"
#include "sim/display.h"

/* It must not move. The fields after the blank line may be set at any time. */
struct room {
    struct meter meter, reference; /* neither needs closing */
    struct patterns patterns;
    struct display *display;
    struct random random;
    struct triple shown, shown_before;
    usec shown_at;
    enum sim_signal signal_before;
    size_t readings;

    double noise, noise_floor; /* of X, Y and Z each: as a share of the reading, and in cd/m2 */
    double least_seen;         /* below this many cd/m2, the meter reads 0 0 0 */
    struct matrix
        meter_error; /* what the meter, and not the reference, makes of this light source */
    usec reading_time;
    int bits;                /* that the source rounds to without saying so; 0 for none */
    usec delay;              /* from a patch's sending to its light */
    size_t late_at, high_at; /* the reading that still sees the patch before; the one 10 % high */
    size_t knocked_at;       /* from this reading on, the meter gets 15 % less light, and tinted */
    double stray;            /* light of the room on the screen, in cd/m2 */
    double drift;            /* the share of its light that the lamp gains over 100 readings */
};

/* A clean one: 0.1 % noise over a floor of 0.00005 cd/m2, and nothing else. Its source sends the
 * kind of signal that it is asked for, unless `patterns.send_signal` is set to NULL. */
void room_init(struct room *room, struct display *display, unsigned seed);
struct built_in room_instruments(struct room *room);

#endif
