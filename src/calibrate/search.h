/* Brings a few patches to their aim with a few controls, of which nothing is known beforehand. It
 * learns what each does to CIELAB, goes where that promises the least error, and corrects what it
 * learned by what it then reads. */
#ifndef DILA_CALIBRATE_SEARCH_H
#define DILA_CALIBRATE_SEARCH_H

#include "calibrate/controls.h"
#include "calibrate/meter_job.h"

enum { SEARCH_PATCHES = 5 };

struct search_goal {
    struct yardstick yardstick;
    struct triple patches[SEARCH_PATCHES];
    size_t count;
};

enum search_result {
    SEARCH_DONE,  /* the controls are at the best that was read */
    SEARCH_INERT, /* the light followed none of them, and they are as they were found */
    SEARCH_FAILED,
};

/* `error` gets what is left: the root of the mean square, in CIEDE2000. */
enum search_result search_run(struct meter_job *meter_job, struct controls *controls,
                              const struct search_goal *goal, double *error);
/* About how many readings that takes. */
size_t search_length(size_t controls, size_t patches);

#endif
