/* One attempt to read settings with their places. It selects nothing, and says what would have to
 * be. Only access.c uses it. */
#ifndef DILA_JOB_LOOK_H
#define DILA_JOB_LOOK_H

#include "job/access.h"

enum look_purpose {
    LOOK_AT_ALL,    /* every selector has to be as the job wants it, an item too */
    LOOK_AT_UNREAD, /* the same, and what the job has read is not read again */
    LOOK_AT_FOUND,  /* an item that is a selector is read as it is found */
    LOOK_HERE,      /* in whichever place is in use; nothing is booked */
    LOOK_FOR_PLACE, /* only the selectors above the item, for a write that has its own proof */
};

enum look_result {
    LOOK_DONE,
    LOOK_REFUSED,
    LOOK_LOST,
    LOOK_MOVED,     /* a selector changed meanwhile, so nothing counts */
    LOOK_ELSEWHERE, /* `wanted` has to be selected at `outer` first */
};

struct look {
    struct job *job;
    const struct place *request;
    enum look_purpose purpose;
    unsigned how;

    struct place outer;
    struct value wanted, found; /* the row of `found` is NULL if that is not told */
};

/* The outermost selector of a setting, which may be the setting itself; or NULL. */
const struct setting *look_root(const struct setting *setting, const struct identity *identity);
/* Reads those of the items whose outermost selector is `root`. */
enum look_result look_under(struct look *look, const struct setting *root, struct item *items,
                            size_t count);
/* Whether an exchange that began at `start` took long enough to hide a change of place and back. */
bool look_may_have_slipped(const struct job *job, usec start);

#endif
