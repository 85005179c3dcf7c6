/* One calibration, as its steps see it. Only the files of this folder use it. A step is false if
 * the run has to end; a control that is of no use does not end it. */
#ifndef DILA_CALIBRATE_RUN_H
#define DILA_CALIBRATE_RUN_H

#include "calibrate/calibrate.h"
#include "calibrate/controls.h"
#include "job/tables.h"

/* A white balance before the tables' fit stops this far short of the aim, since the fit can lower a
 * colour further, but knows nothing above what it read. */
#define LIGHT_TO_SPARE 1.015

enum control_state {
    CONTROL_UNUSED, /* it is not there, or failed its proof and is put back */
    CONTROL_READ,   /* -> PROVED or UNUSED */
    CONTROL_PROVED,
};

struct run {
    struct meter_job *meter_job;
    struct job *job;
    struct calibration *calibration;
    enum control_state table_state, gain_state, color_state;
    struct tables tables;     /* as found */
    int table_top;            /* the entry that is full drive */
    struct curve loaded;      /* on the scale of GAMMA_TOP */
    struct triple top_gammas; /* of each panel near white, from the proof */
    struct controls gains;
    struct triple gain_slopes; /* of the logarithm of each colour's light, for a step */
    double
        allowed_nits; /* of the aim's white, with the weakest colour at full drive; 0 if unknown */
    struct item color_management;
    struct matrix
        primaries; /* each panel's light, at any scale: the sum of what the proofs took away */
};

void run_note_unused(struct run *run, const char *control, const char *why);
/* Whether the meter's noise makes more readings worth their time. */
bool run_is_noisy(const struct run *run);
/* The black that was measured, with the white that was last confirmed. */
struct yardstick run_yardstick(const struct run *run);

/* proof.c */

struct dimming {
    enum place_result (*lower)(struct run *run, size_t color);
    double least, most; /* that it takes away of that colour's light */
};

/* Lowers one colour after the other, and reads white each time. PLACE_REFUSED unless each follows.
 * The job's white is from just before. `lost` gets each colour's share that went. */
enum place_result prove_colors(struct run *run, const struct dimming *dimming, struct triple *lost);
/* For each colour, the luminance of the aim's white that its part of `light` would be enough for.
 */
struct triple colors_suffice_for(const struct run *run, struct triple light);

/* steps.c */

enum change_of { CHANGE_OF_SETTINGS, CHANGE_OF_LIGHT_SOURCE };

/* For a change whose effect on white cannot be foreseen. Leaves the job's white as it then is. */
bool steps_change(struct run *run, enum change_of what, bool (*change)(struct run *run));
/* The colour that limits how bright the aim's white can be. */
size_t steps_weakest(const struct run *run);
/* Reads white after a change that has left one colour as it was. */
bool steps_read_white(struct run *run, size_t unchanged);

/* gamma.c */

bool gamma_prepare(struct run *run);
/* Proves the tables, finds black and white in them, and loads the aim's curve for a projector in
 * good order, with each colour at full drive. */
bool gamma_prove(struct run *run);
/* Reads the grey scale as white balance left it, and loads the last fit. */
bool gamma_fit(struct run *run);
size_t gamma_fit_length(const struct run *run);

/* white.c */

/* Reads them, and turns them to their top. */
bool gains_prepare(struct run *run);
/* Leaves proved gains at their top, and the job's white as it then is. */
bool gains_prove(struct run *run);
bool white_balance(struct run *run);

/* luminance.c */

bool luminance_adjust(struct run *run);

/* tone.c */

/* Fits tone, the dark and bright levels and the offsets, where there are no tables. */
bool tone_fit(struct run *run);

/* by_hand.c */

bool white_balance_by_hand(struct run *run);

/* gamut.c */

bool gamut_prepare(struct run *run);
/* Finds what is in reach, switches colour management on, and brings each of the six colours as near
 * as it will go. */
bool gamut_adjust(struct run *run);

#endif
