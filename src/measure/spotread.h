/* ArgyllCMS's spotread as a meter. It is kept running between readings. */
#ifndef DILA_MEASURE_SPOTREAD_H
#define DILA_MEASURE_SPOTREAD_H

#include "measure/meter.h"

struct meter *spotread_open(const struct device_setup *setup, struct error *error);

/* Fails for options that would make it read something other than cd/m2. */
/* The number that -c gives, or else 1. */
long spotread_instrument(const char *options);
bool spotread_check(const char *options, struct error *error);

#endif
