/* What long work is at, for whoever shows it. */
#ifndef DILA_JOB_PROGRESS_H
#define DILA_JOB_PROGRESS_H

#include "base/text.h"

/* Zeroed, there is nothing to show. */
struct progress {
    struct phrase work;
    size_t done, total; /* in steps of about equal length; `total` is 0 if it is not known */
    usec started;       /* when the first step did */
    usec waiting_at;    /* when the projector was last found not to answer */
};

void progress_plan(struct progress *progress, size_t more_steps, usec now);
void progress_step(struct progress *progress);
bool progress_is_waiting(const struct progress *progress, usec now);
/* "41 %, about 12 s left", "waiting for the projector", or nothing. */
struct phrase progress_outlook(const struct progress *progress, usec now);

#endif
