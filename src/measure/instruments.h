/* A meter and a pattern source together: shows a patch, lets it settle, and reads it. */
#ifndef DILA_MEASURE_INSTRUMENTS_H
#define DILA_MEASURE_INSTRUMENTS_H

#include "color/correction.h"
#include "measure/meter.h"
#include "measure/patterns.h"

/* What was asked for. Making it starts nothing. */
struct instruments_plan {
    const struct meter_kind *meter;
    const struct patterns_kind *patterns; /* NULL if the meter needs none */
    struct device_setup meter_setup, patterns_setup;
    struct built_in {
        struct meter *meter;
        struct patterns *patterns;
        struct meter *reference;
    } built_in; /* borrowed; used where no other is asked for */
    usec settle;
    bool settle_given;
    struct aim aim;
    struct correction correction;
};

/* The owner calls instruments_close, also after a failure. */
struct instruments {
    struct loop *loop;
    struct meter *meter, *own_meter;
    struct patterns *patterns, *own_patterns;
    usec settle;
    bool by_hand;       /* a person has work with each reading, or with each patch */
    bool delay_unknown; /* `settle` is only a guess, and could be measured */
    bool switched;      /* the source was made to send another kind of signal */
    struct correction correction;
    bool showing;
    struct triple asked, shown;
};

bool instruments_open(struct instruments *instruments, const struct instruments_plan *plan,
                      struct error *error);
/* Whether opening them sets the kind of signal. */
bool instruments_choose_signal(const struct instruments_plan *plan);
/* Closes the meter, and opens the plan's in its place. */
bool instruments_change_meter(struct instruments *instruments, const struct instruments_plan *plan,
                              struct error *error);
/* Returns as soon as the source says that the patch is up. */
bool instruments_show(struct instruments *instruments, struct triple patch, struct error *error);
/* Gives the patch as it was really shown, with its light. */
enum meter_result instruments_read(struct instruments *instruments, struct triple patch,
                                   struct measurement *measurement, struct error *error);
void instruments_close(struct instruments *instruments);

#endif
