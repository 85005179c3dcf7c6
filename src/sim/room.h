/* What lies between a patch and its reading in the simulator: a pattern source, a room and a meter.
 */
#ifndef DILA_SIM_ROOM_H
#define DILA_SIM_ROOM_H

#include "measure/instruments.h"
#include "sim/display.h"

enum room_levels {
    LEVELS_RIGHT,
    LEVELS_CLIPPED, /* full-range patches into an input that expects 16 to 235 */
    LEVELS_LIFTED,  /* the other way round */
};

/* It must not move. The fields after the blank line may be set at any time. */
struct room {
    struct meter meter; /* neither needs closing */
    struct patterns patterns;
    struct display *display;
    struct random random;
    struct triple shown, shown_before;
    usec shown_at;
    size_t readings;

    double noise, noise_floor; /* of X, Y and Z each: as a share of the reading, and in cd/m2 */
    int bits;                  /* that the source rounds to without saying so; 0 for none */
    usec delay;                /* from a patch's sending to its light */
    size_t late_at, high_at;   /* the reading that still sees the patch before; the one 10 % high */
    double stray;              /* light of the room on the screen, in cd/m2 */
    double drift;              /* the share of its light that the lamp gains over 100 readings */
    enum room_levels levels;
};

/* A clean one: 0.1 % noise over a floor of 0.00005 cd/m2, and nothing else. */
void room_init(struct room *room, struct display *display, unsigned seed);
struct built_in room_instruments(struct room *room);

#endif
