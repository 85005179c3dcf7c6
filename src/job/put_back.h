/* The way back, for undo, redo, flip and recover. A value is put back only where it still reads as
 * dila left it. Any other is named and counted in the job's `left_alone`, and one that is refused
 * does not stop the rest. */
#ifndef DILA_JOB_PUT_BACK_H
#define DILA_JOB_PUT_BACK_H

#include "job/job.h"

/* Brings each copy from its `before` to its `after`, and counts those that it wrote. Unless all
 * could be reached and written it fails, and running it again finishes it. */
bool put_back(struct job *job, const struct changes *plan, size_t *written);
/* The same for the job's inherited record; with `selectors_only`, for what that had borrowed. */
bool put_back_record(struct job *job, bool selectors_only, size_t *written);

#endif
