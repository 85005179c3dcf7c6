/* A job with a meter. It takes readings, and sees to it that they are of the patch and of the
 * picture mode that they are meant to be. */
#ifndef DILA_CALIBRATION_METER_JOB_H
#define DILA_CALIBRATION_METER_JOB_H

#include "calibration/guard.h"
#include "calibration/job.h"
#include "measure/instruments.h"

/* Set the fields above the blank line, and zero the rest. */
struct meter_job {
    struct job *job;
    struct instruments *instruments;
    struct aim aim;
    size_t points; /* on the grey scale, with black and white */

    struct phrase subject;
    struct place watched; /* the picture mode and its three banks, as far as they are told */
    struct moment since;
    size_t readings;
};

/* For a job that has begun: notes the place, and warns of what changes the light by itself. A
 * job with no projector leaves this out. */
bool meter_job_watch(struct meter_job *meter_job);
/* Fails if the place has changed. */
bool meter_job_read(struct meter_job *meter_job, struct triple patch,
                    struct measurement *measurement);
/* An empty survey, with the job's aim and subject. */
struct survey meter_job_survey(const struct meter_job *meter_job);
/* Adds the greys from black to white. `white`, if given, is a reading of it from just before: it
 * stops the work as soon as the readings do not follow the patches, and shows any drift. */
bool meter_job_read_greys(struct meter_job *meter_job, const struct triple *white,
                          struct survey *survey);
/* Adds the six colours, if the aim has a gamut. */
bool meter_job_read_hues(struct meter_job *meter_job, struct survey *survey);
/* Always false: the error for a reading that cannot be of its patch. */
bool meter_job_fail_unfollowed(const struct meter_job *meter_job,
                               const struct measurement *measurement, const char *beside,
                               struct triple other);

#endif
