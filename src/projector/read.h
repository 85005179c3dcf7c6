/* Enquiries: the model, any setting, and telling a deaf spell from a setting that is not there. */
#ifndef DILA_PROJECTOR_READ_H
#define DILA_PROJECTOR_READ_H

#include "projector/projector.h"

enum read_result {
    READ_VALUE,
    READ_ABSENT, /* this setting is not told, while others are */
    READ_LOST,   /* nothing can be read: the link, the power, a deaf spell that lasts, or Ctrl-C */
};

enum how {
    HOW_SURELY = 0, /* silence is waited out, and counts only if it recurs while others answer */
    HOW_ONCE = 1,   /* one try, whose silence proves nothing */
    HOW_POLL = 2,   /* one try, after everyone else's */
    HOW_FORCE = 4,
    HOW_UNNAMED = 8, /* nobody named the setting, so it is not asked if it is known to be silent */
    HOW_RECENT = 16, /* a value confirmed within the last few seconds will do */
};

/* Asks for the model, once per link. */
bool projector_identify(struct projector *projector, unsigned how, struct error *error);
enum read_result projector_read(struct projector *projector, const struct setting *setting,
                                unsigned how, struct value *value, struct error *error);
/* Fails, naming the state, unless the projector is on. */
bool projector_require_on(struct projector *projector, struct error *error);

struct request projector_enquiry(const struct setting *row);
/* Sends an enquiry or the null command as it is, and learns nothing from it. Unless silence is
 * likely, it is tried twice, and the error looks for a cause. */
enum read_result projector_ask(struct projector *projector, const struct request *request,
                               struct answer *answer, struct error *error);

/* At the end of a job: stores what went unanswered, if it `went_well` and the signal is still on.
 */
void projector_save_unanswered(struct projector *projector, bool went_well);
/* Forgets that, and all else in the cache, for every projector. */
void projector_forget_unanswered(struct projector *projector);

#endif
