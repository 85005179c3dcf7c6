/* A person who types each reading, as X Y Z or as x y Y. */
#ifndef DILA_MEASURE_TYPED_METER_H
#define DILA_MEASURE_TYPED_METER_H

#include "measure/meter.h"

struct meter *typed_meter_open(const struct device_setup *setup, struct error *error);

#endif
