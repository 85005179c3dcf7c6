/* The closed loop: measures, sets whatever controls the meter proves, and measures again. */
#ifndef DILA_CALIBRATE_CALIBRATE_H
#define DILA_CALIBRATE_CALIBRATE_H

#include "calibrate/meter_job.h"

/* Set the fields above the blank line, and zero the rest. The owner frees the two surveys. */
struct calibration {

    double nits; /* of white; 0 to leave the brightness as it is */
    struct tolerance tolerance;
    const struct attendant *person; /* to lead through white balance; may be NULL */
    /* Is called once nothing else stands in the way, unless the job's instruments are open. */
    bool (*open_instruments)(void *opener);
    void *opener;

    struct survey before, after;

    bool wrote_tables;
    bool by_hand_only;    /* nothing could be set by number */
    struct phrase unused; /* the controls that it could not use, and why */
};

/* Fails, naming them all, if any of the job's findings stops a calibration. */
bool calibrate_may_start(struct meter_job *meter_job);
/* For a job whose set-up has been checked. True if the result is kept, which need not be within the
 * tolerance. After a failure, job_end puts everything back. */
bool calibrate_run(struct meter_job *meter_job, struct calibration *calibration);

#endif
