/* What measure, calibrate and the Measure panel share: their options, and the opening of the
 * instruments.
 */
#ifndef DILA_COMMAND_MEASURING_H
#define DILA_COMMAND_MEASURING_H

#include "calibration/meter_job.h"
#include "command/verb.h"

struct measuring_plan {
    struct instruments_plan instruments;
    struct aim aim;
    size_t points;
};

/* From `options`, and where those are silent from the context's usual ones. It starts nothing. */
bool measuring_plan(struct context *context, const char *const *options,
                    struct measuring_plan *plan, struct error *error);
/* The aim alone. */
bool measuring_aim(const struct context *context, const char *const *options, struct aim *aim,
                   struct error *error);
/* As instruments_open, and keeps the projector's link out of the way of a meter that looks for
 * ports.
 */
bool measuring_open(const struct context *context, const struct measuring_plan *plan,
                    struct instruments *instruments, struct error *error);

#endif
