/* A meter and a pattern source together: shows a patch, lets it settle, and reads it. */
#ifndef DILA_MEASURE_STATION_H
#define DILA_MEASURE_STATION_H

#include "measure/meter.h"
#include "measure/patterns.h"

/* What was asked for. Making it starts nothing. */
struct station_plan {
    const struct meter_kind *meter;
    const struct patterns_kind *patterns; /* NULL if the meter needs none */
    struct device_setup meter_setup, patterns_setup;
    struct meter *built_in; /* borrowed; used if `meter` is NULL */
    usec settle;
};

/* The owner calls station_close, also after a failure. */
struct station {
    struct loop *loop;
    struct meter *meter, *own_meter;
    struct patterns *patterns;
    usec settle;
    bool showing;
    struct triple asked, shown;
};

bool station_open(struct station *station, const struct station_plan *plan, struct error *error);
/* Gives the patch as it was really shown, with its light. */
bool station_read(struct station *station, struct triple patch, struct measurement *measurement,
                  struct error *error);
void station_close(struct station *station);

#endif
