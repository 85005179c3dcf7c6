/* The one way to read at a place, and the one way to write at a place. */
#ifndef DILA_JOB_ACCESS_H
#define DILA_JOB_ACCESS_H

#include "job/job.h"

/* With the installation mode of a value, the one in use, and the first again. */
#define LEFT_IN_INSTALLATION                                                      \
    "left alone, because it is of installation mode %s, and %s is in use (\"set " \
    "installation-mode %s\" moves the lens there)"

enum item_state {
    ITEM_UNREAD,
    ITEM_READ,
    ITEM_KNOWN, /* the job had read this very copy before, so it was not asked for again */
};

/* Set `setting`; place_read fills in the rest. */
struct item {
    const struct setting *setting;
    enum item_state state;
    struct place place;
    const struct setting *unknown_selector; /* that went unanswered, so `place` is not whole */
    bool installation_unknown; /* it lives in an installation mode, and the projector tells none */
    struct value value;
    struct phrase why; /* it is unread; short enough for a file */
};

/* Reads each item with the selectors as `request` has them, and all others as they are. A value
 * counts only if its selectors read the same before and after it. `how` is HOW_UNNAMED, HOW_FORCE
 * or 0. */
enum place_result place_read(struct job *job, const struct place *request, struct item *items,
                             size_t count, unsigned how);
/* The same for one setting, which is PLACE_REFUSED unless both it and its place are told. */
enum place_result place_read_one(struct job *job, const struct place *request, struct item *item,
                                 unsigned how);

/* Only finds the item's place, as it is in use. `how` is HOW_RECENT or 0. */
enum place_result place_find(struct job *job, struct item *item, unsigned how);
/* As place_read, but takes nothing on trust that the job has read before. */
enum place_result place_read_afresh(struct job *job, const struct place *request,
                                    struct item *items, size_t count);

/* Writes in a place just proved, unless the value is there already, and proves the place again.
 * `place` is one that these functions gave. A single change is always sent, and is not followed
 * into another place. */
enum place_result place_write(struct job *job, const struct place *place, const struct value *value,
                              enum intent intent);
/* Spares the next write its look at the place, if that follows at once. */
void place_note_proved(struct job *job, const struct place *place);

/* Writes the account's `home`, unless somebody else has changed the copy. If that is refused, the
 * account is stuck. */
enum place_result place_return(struct job *job, struct account *account);
/* Finds out where a write in doubt went, and mends or reports what it may have hit. */
enum place_result place_resolve(struct job *job, struct account *account);

#endif
