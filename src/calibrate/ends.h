/* Black and white. Full-range patches into an input that expects 16 to 235 lose both ends of the
 * scale; the other way round, or with a lamp on, black is lifted. No table mends any of these. */
#ifndef DILA_CALIBRATE_ENDS_H
#define DILA_CALIBRATE_ENDS_H

#include "calibrate/meter_job.h"

#define ADVICE_IF_CLIPPED \
    "Send them with --video-levels, or set the projector's input-level to enhanced"
#define ADVICE_IF_LIFTED "Leave out --video-levels, or set the projector's input-level to standard"

/* Judges the survey's greys near both ends, and its contrast. `loaded` is the table that they went
 * through; NULL for one that is taken to be a power law. */
bool ends_check(struct meter_job *meter_job, const struct survey *survey,
                const struct curve *loaded);
/* The same by two greys of its own, that lie within the first and the last step of any grey scale.
 * The job's black and white are from just before. */
bool ends_read_and_check(struct meter_job *meter_job, const struct curve *loaded);

#endif
