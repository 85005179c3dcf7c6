/* Goes through a list of patches with the meter. */
#ifndef DILA_CALIBRATE_SCAN_H
#define DILA_CALIBRATE_SCAN_H

#include "calibrate/meter_job.h"

/* Adds the greys at `signals`, which rise from 0 to 1. The job's white is from just before, and
 * shows the drift, which is taken out. */
bool scan_greys(struct meter_job *meter_job, const double *signals, size_t count,
                struct survey *survey);
/* Makes `survey`, which is empty: the job's greys, the six colours if its aim has a gamut, and its
 * further patches. */
bool scan_all(struct meter_job *meter_job, struct survey *survey);
/* How many patches that is. */
size_t scan_length(const struct meter_job *meter_job);

#endif
