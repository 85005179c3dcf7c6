/* Goes back and forth through the journal. Each value goes to the place where it was changed. */
#ifndef DILA_CALIBRATION_TRAVEL_H
#define DILA_CALIBRATION_TRAVEL_H

#include "calibration/job.h"

/* What undo (`back`) or redo would write next: each change's `after`. The caller frees it with
 * changes_free. Gives how many entries of the history that is. */
size_t travel_plan(const struct journal *journal, bool back, struct changes *plan);
/* Running it again after a failure finishes it. */
bool travel_run(struct job *job, struct journal *journal, bool back);
/* Goes to the mark, or back to the present. After a failure, the next goes to the present. */
bool travel_flip(struct job *job, struct journal *journal);

#endif
