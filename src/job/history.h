/* Remembers readable changes: in order for undo, and against a mark for A/B viewing. */
#ifndef DILA_JOB_HISTORY_H
#define DILA_JOB_HISTORY_H

#include "catalog/place.h"

enum { HISTORY_LIMIT = 2000 };

struct change {
    const struct setting *setting;
    struct place place;
    char *before, *after; /* spellings */
    unsigned step;        /* changes of one command are undone together */
    bool misplaced;       /* the place changed as it was made, so nobody knows where it is */
};

struct changes {
    struct change *items;
    size_t count;
};

/* Starts zeroed, and off. */
struct history {
    bool on;
    unsigned step;
    unsigned takeovers; /* the projector's count of them, when the changes were made */
    usec last_at;
    const struct key *unkept; /* pressed since the last change, for a value that cannot be read */
    struct changes changes;
    size_t cursor;             /* what lies after it can be redone */
    struct changes since_mark; /* one for each copy of a setting */
    bool marked, showing_mark;
    char *rescue_path; /* the file that holds the present state while the mark is shown */
};

/* These copy the spellings. */
/* Adds a change, or carries on the earlier one of the same copy. */
void changes_merge(struct changes *changes, const struct change *change);
void changes_free(struct changes *changes);
void history_add(struct history *history, const struct change *change);
void history_add_to_mark(struct history *history, const struct change *change);
/* Carries the last change on to a new value, as a held key does. */
void history_extend(struct history *history, const char *after);
/* Forgets everything, if it is about an earlier projector. */
void history_follow(struct history *history, unsigned takeovers);
void history_mark(struct history *history);
void history_free(struct history *history);

#endif
