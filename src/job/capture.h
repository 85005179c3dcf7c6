/* Reads the projector's state into snapshots. */
#ifndef DILA_JOB_CAPTURE_H
#define DILA_JOB_CAPTURE_H

#include "job/access.h"

/* How far a job goes beyond what is in use. */
struct extent {
    bool all_modes;     /* the other custom banks and picture modes */
    bool installations; /* the other installation modes, which moves the lens */
};

/* Everything in use now, which changes nothing. From then on the job holds these places, and goes
 * on to `extent`, each copy of a value once. The caller calls snapshot_free, also after a failure.
 */
bool capture(struct job *job, struct snapshot *snapshot, struct extent extent);
/* Makes some items, as the very bytes that were read, the job's backup. */
bool back_up_items(struct job *job, const char *stem, const struct item *items, size_t count);
/* Makes the state in use the job's backup, in a new file. */
bool capture_backup(struct job *job, const char *stem);

#endif
