/* Reads the projector's state into snapshots. */
#ifndef DILA_CALIBRATION_CAPTURE_H
#define DILA_CALIBRATION_CAPTURE_H

#include "calibration/job.h"

/* Everything in use now. Changes nothing. From then on the job holds these places. With
 * `all_modes`, it goes on to the other custom banks and picture modes, each copy of a value once.
 * The caller calls snapshot_free, also after a failure. */
bool capture(struct job *job, struct snapshot *snapshot, bool all_modes);
/* Makes the state in use the job's backup, in a new file. */
bool capture_backup(struct job *job, const char *stem);

#endif
