/* The pattern sources that are on another machine. */
#ifndef DILA_MEASURE_GENERATORS_H
#define DILA_MEASURE_GENERATORS_H

#include "measure/patterns.h"

/* The Resolve protocol, for DaVinci Resolve, dogegen and PGenerator+. */
struct patterns *resolve_open(const struct device_setup *setup, struct error *error);
/* A page for a browser on the projector's input. */
struct patterns *web_open(const struct device_setup *setup, struct error *error);
/* PGenerator's own protocol. */
struct patterns *pgenerator_open(const struct device_setup *setup, struct error *error);

#endif
