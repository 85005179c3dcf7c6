/* Goes back and forth through the history. Each value goes to the place where it was changed. */
#ifndef DILA_JOB_UNDO_H
#define DILA_JOB_UNDO_H

#include "job/job.h"

/* What undo (`back`) or redo would write next: each change's `after`. The caller frees it with
 * changes_free. Gives how many entries of the history that is. */
size_t undo_plan(const struct history *history, bool back, struct changes *plan);
/* These fail if they leave a value alone. After any other failure, running again finishes it. */
bool undo_run(struct job *job, struct history *history, bool back);
/* Goes to the mark, or back to the present. After a failure, the next goes to the present. */
bool undo_flip(struct job *job, struct history *history);

#endif
