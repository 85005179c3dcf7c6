/* Tries each harmless setting at each of its values, and puts it back. */
#ifndef DILA_JOB_SELFTEST_H
#define DILA_JOB_SELFTEST_H

#include "format/own/test_results.h"
#include "job/job.h"

typedef void outcome_fn(void *owner, const struct outcome *outcome);

/* The job has its backup. False only if the test had to stop. */
bool selftest_run(struct job *job, outcome_fn *report, void *owner);

#endif
