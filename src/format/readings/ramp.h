/* Reads a grey ramp of luminances. */
#ifndef DILA_FORMAT_READINGS_RAMP_H
#define DILA_FORMAT_READINGS_RAMP_H

#include "base/error.h"
#include "color/transfer.h"

/* Cuts up `text`. */
bool ramp_parse(char *text, const char *name, struct ramp *ramp, struct error *error);
/* Fails unless it runs from black to white, and rises. */
bool ramp_check(const struct ramp *ramp, struct error *error);

#endif
