/* The closed loop: measures, sets the gains, the gamma tables and the six colours, and measures
 * again. Nothing is kept unless that second survey is the better one. */
#ifndef DILA_CALIBRATION_CALIBRATE_H
#define DILA_CALIBRATION_CALIBRATE_H

#include "calibration/sitting.h"

/* Set `force`, and zero the rest. The owner frees the two surveys. */
struct calibration {
    bool force; /* write tables of unconfirmed layout too */
    struct survey before, after;
    bool wrote_tables;
};

/* For a job that has begun. After a failure, job_end puts everything back. `open_station` is called
 * once nothing else stands in the way. */
bool calibrate_run(struct sitting *sitting, struct calibration *calibration,
                   bool (*open_station)(void *opener), void *opener);

#endif
