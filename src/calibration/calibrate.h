/* The closed loop: measures, sets the gains, the gamma tables and the six colours, and measures
 * again. Nothing is kept unless that second survey is the better one. */
#ifndef DILA_CALIBRATION_CALIBRATE_H
#define DILA_CALIBRATION_CALIBRATE_H

#include "calibration/meter_job.h"

/* Set `force`, and zero the rest. The owner frees the two surveys. */
struct calibration {
    bool force; /* write tables of unconfirmed layout too */
    struct survey before, after;
    bool wrote_tables;
};

/* For a job that has begun. After a failure, job_end puts everything back. `open_instruments` is
 * called once nothing else stands in the way. */
bool calibrate_run(struct meter_job *meter_job, struct calibration *calibration,
                   bool (*open_instruments)(void *opener), void *opener);

#endif
