/* What measure, calibrate and the Measure panel share: their options, and the opening of the
 * instruments.
 */
#ifndef DILA_COMMAND_MEASURING_H
#define DILA_COMMAND_MEASURING_H

#include "calibrate/meter_job.h"
#include "command/verb.h"

struct measuring_plan {
    struct instruments_plan instruments;
    struct aim aim;
    size_t points;
    double nits; /* 0 if none is aimed at */
    struct tolerance tolerance;
    const char *options[OPTIONS]; /* that it was made of */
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

/* For a job that has begun: checks the set-up, and tells what is found. If the pattern source or
 * the aim may change the signal, it opens the instruments first. */
bool measuring_check_setup(struct call *call, const struct measuring_plan *plan,
                           struct meter_job *meter_job);
/* Adds what --patches names to `patches`, which the caller frees also after a failure. */
bool measuring_patches(struct call *call, const struct measuring_plan *plan,
                       struct survey *patches);
/* A job for that plan, still to be started. */
struct meter_job measuring_job(struct call *call, const struct measuring_plan *plan,
                               struct job *job, struct instruments *instruments,
                               const struct survey *patches);
/* Notes the client, the meter and the like. */
void measuring_note(const char *const *options, struct survey *survey);
/* The same, and how the patches were shown. */
void measuring_note_job(const struct measuring_plan *plan, struct survey *survey);
/* What to call the meter of --meter, which may be NULL. A command may hold what is not for a
 * customer's eyes. */
const char *measuring_meter_name(const char *meter);
/* Whether the option belongs to the curve, so that a new --gamma or --eotf replaces it. */
bool option_is_of_curve(enum option_id id);

#endif
