/* Puts a snapshot back, or says what that would write. */
#ifndef DILA_JOB_RESTORE_H
#define DILA_JOB_RESTORE_H

#include "job/job.h"

enum restored {
    RESTORED_WRITTEN,
    RESTORED_FAILED,      /* with the reason; `entry` is NULL for a whole section */
    RESTORED_NEVER,       /* restore does not touch this setting */
    RESTORED_WOULD_WRITE, /* in a dry run, with what is there now */
    RESTORED_MAY_WRITE,   /* in a dry run: it is in a place that is not in use */
};

struct restore {
    const struct snapshot *file;
    bool dry_run;

    void (*report)(void *owner, enum restored what, const struct place *section,
                   const struct entry *entry, const char *detail);
    void *owner;
    size_t written, failed; /* results */
};

/* Backs up first. With the job's `force`, values whose place is not known go to the one in use.
 * False only if it had to stop. */
bool restore_run(struct job *job, struct restore *restore);

#endif
