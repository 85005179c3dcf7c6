/* Puts back what a job that died has left changed. */
#ifndef DILA_JOB_RECOVER_H
#define DILA_JOB_RECOVER_H

#include "job/job.h"

struct recovery {
    size_t put_back, changed_since;
};

/* For a job that began with job_begin_recovering. It names each value that it puts back or leaves.
 * Running it again after a failure finishes it. */
bool recover_run(struct job *job, struct recovery *recovery);

#endif
