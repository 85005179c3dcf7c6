/* One change that a person asks for, in whatever place is in use, with its entry in the history. */
#ifndef DILA_JOB_CHANGE_H
#define DILA_JOB_CHANGE_H

#include "job/guard.h"
#include "job/history.h"
#include "projector/write.h"

struct editing {
    struct projector *projector;
    struct history *history;
    bool polled; /* a poller keeps the readings fresh, and a key may be held down */
    struct error *error;
};

/* How things stood before a change. */
struct before {
    const struct setting *setting;
    struct place place;
    struct value value;
    bool known;
    struct moment since;
};

/* Reads a setting with its place. READ_ABSENT, and not `known`, if either is not told. */
enum read_result change_look(const struct editing *editing, const struct setting *setting,
                             unsigned how, struct before *before);
/* `basis` is what the value was worked out from, or NULL. Where its place is told, the
 * value is never sent again in another place, and a change of place is a failure. */
enum write_result change_value(const struct editing *editing, const struct value *value,
                               const struct before *basis);
bool change_by_key(const struct editing *editing, const struct key *key);
/* Whether the history keeps changes of this setting, which may be NULL. */
bool change_is_kept(const struct history *history, const struct setting *setting);

#endif
