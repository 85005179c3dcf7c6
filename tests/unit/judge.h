/* Judges a calibration by the simulator's true light. It shares no arithmetic with what it judges.
 */
#ifndef DILA_TESTS_UNIT_JUDGE_H
#define DILA_TESTS_UNIT_JUDGE_H

#include "rig.h"
#include "sim/room.h"

/* A rig with a worn display, whose meter `measure` and `calibrate` use. It must not move. */
struct theatre {
    struct meter meter; /* counts, and hands on to the room's */
    struct rig *rig;
    struct display display;
    struct room room;
    size_t readings;
    /* May be NULL. Gets each reading, and may spoil it; false if the meter is lost. */
    bool (*meddle)(struct theatre *theatre, struct triple *light);
};

struct theatre *theatre_new(const char *model, enum wiring wiring, unsigned seed);
void theatre_free(struct theatre *theatre);

struct judgement {
    double mean, worst; /* CIEDE2000, at greys between those that are measured */
    double light;       /* as a share of the most that D65 allows */
};

/* Against BT.1886, or a power law if `gamma` is not 0. */
struct judgement judge_greys(const struct display *display, double gamma);
/* The worst of those of BT.709's six colours that lie inside the display's own; `reached` counts
 * them. */
double judge_colors(const struct display *display, size_t *reached);

/* 8 bits, 0.3 % noise over a floor of 0.003 cd/m2, and 2 % of drift. */
void theatre_make_real(struct theatre *theatre);
/* The mean over the saturation sweeps and the ColorChecker in BT.709, as far as they are in reach.
 */
double judge_pictures(const struct display *display);

#endif
