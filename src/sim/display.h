/* The light of the simulated projector: a worn display, made up from a seed. No part of it is a
 * fact about any projector, and nothing that calibrates may include this. */
#ifndef DILA_SIM_DISPLAY_H
#define DILA_SIM_DISPLAY_H

#include "base/random.h"
#include "color/survey.h"
#include "sim/sim.h"

/* The code values in which the source sends reference black and white. */
enum source_range {
    SOURCE_VIDEO,       /* 16 and 235 */
    SOURCE_FULL,        /* 0 and 255 */
    SOURCE_VIDEO_TWICE, /* video levels, which the source takes for full range and squeezes again */
};

struct display {
    struct sim *sim;
    struct matrix primaries; /* at full drive */
    struct triple black;
    enum source_range source;
    struct panel_response {
        double gamma, droop, ripple, phase, gain_reach;
    } responses[COLORS];
    double hue_reach, saturation_reach, brightness_reach;
    bool inert_tables, inert_gains,
        inert_color_management; /* they are stored, and change nothing */
};

void display_init(struct display *display, struct sim *sim, unsigned seed);
/* The share of its light that the dynamic iris or laser dimming leaves of a patch. */
double display_dimming(const struct display *display, struct triple patch);
/* The true light but for that dimming, with the simulator's present settings. */
struct triple display_light(const struct display *display, struct triple patch);

#endif
