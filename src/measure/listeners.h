/* The pattern sources that wait for another machine to connect. */
#ifndef DILA_MEASURE_LISTENERS_H
#define DILA_MEASURE_LISTENERS_H

#include "measure/patterns.h"

/* The Resolve protocol, for DaVinci Resolve and PGenerator. */
struct patterns *resolve_open(const struct device_setup *setup, struct error *error);
/* A page for a browser on the projector's input. */
struct patterns *web_open(const struct device_setup *setup, struct error *error);

#endif
