/* A sitting is a job with a meter. It takes readings, and sees to it that they are of the patch and
 * of the picture mode that they are meant to be. */
#ifndef DILA_CALIBRATION_SITTING_H
#define DILA_CALIBRATION_SITTING_H

#include "calibration/job.h"
#include "measure/station.h"

enum { WATCHED_SELECTORS = 4 };

/* Set the fields above the blank line, and zero the rest. */
struct sitting {
    struct job *job;
    struct station *station;
    struct aim aim;
    size_t points; /* on the grey scale, with black and white */

    struct phrase subject;
    struct watch {
        const struct setting *selector;
        struct value value;
        unsigned changes;
    } watched[WATCHED_SELECTORS];
    size_t readings;
};

/* For a job that has begun: notes the place, and warns of what changes the light by itself. A
 * sitting with no projector leaves this out. */
bool sitting_watch(struct sitting *sitting);
/* Fails if the place has changed. */
bool sitting_read(struct sitting *sitting, struct triple patch, struct measurement *measurement);
/* An empty survey, with the sitting's aim and subject. */
struct survey sitting_survey(const struct sitting *sitting);
/* Adds the greys from black to white. `white`, if given, is a reading of it from just before: it
 * stops the work as soon as the readings do not follow the patches, and shows any drift. */
bool sitting_read_greys(struct sitting *sitting, const struct triple *white, struct survey *survey);
/* Adds the six colours, if the aim has a gamut. */
bool sitting_read_hues(struct sitting *sitting, struct survey *survey);
/* Always false: the error for a reading that cannot be of its patch. */
bool sitting_fail_unfollowed(const struct sitting *sitting, const struct measurement *measurement,
                             const char *beside, struct triple other);

#endif
