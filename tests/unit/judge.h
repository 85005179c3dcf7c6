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
    double contrast;    /* the same */
    bool ends_rise; /* each grey at 0 to 5 %, and at 95 to 100 %, is brighter than the one before */
};

/* In place of a gamma: PQ, rolled off from 1,000 cd/m2. */
#define JUDGE_PQ (-1)

/* Against BT.1886, or a power law if `gamma` is above 0. */
struct judgement judge_greys(const struct display *display, double gamma);
/* The worst of those of BT.709's six colours that lie inside the display's own; `reached` counts
 * them. */
double judge_colors(const struct display *display, size_t *reached);

/* 8 bits, 0.3 % noise over a floor of 0.003 cd/m2, and 2 % of drift. */
void theatre_make_real(struct theatre *theatre);
/* The mean over the saturation sweeps and the ColorChecker in BT.709, as far as they are in reach.
 */
double judge_pictures(const struct display *display);
/* The same for PQ in BT.2020. */
double judge_hdr_pictures(const struct display *display);
/* Of the triangle of its red, green and blue, in u'v'. */
double judge_area(const struct display *display);
/* What calibrate is told for that. */
#define CALIBRATE_HDR "calibrate --eotf pq --source-peak 1000 --gamut bt2020"

/* A room as it may be found: one of five models in any state, with any source, in the real room. */
struct found_room {
    struct theatre *theatre;
    const char *line;
    bool is_clipped, is_lit;
};

struct found_room room_draw(unsigned seed);

struct verdict {
    bool succeeded;
    bool must_stop;    /* the room has something that calibrate must stop for */
    const char *fault; /* the rule that the run broke, or NULL */
    struct judgement greys;
};

struct verdict room_calibrate(const struct found_room *room);

#endif
