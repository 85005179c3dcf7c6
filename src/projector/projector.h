/* What is known about one projector. Everything known was learned from its answers. Callers look,
 * and change nothing but through read.h, write.h, lens.h and poller.h. */
#ifndef DILA_PROJECTOR_PROJECTOR_H
#define DILA_PROJECTOR_PROJECTOR_H

#include "catalog/key.h"
#include "catalog/place.h"
#include "session/session.h"

enum certainty {
    VALUE_UNKNOWN,
    VALUE_CONFIRMED,
    VALUE_SENT,  /* acked, but it cannot be read */
    VALUE_STALE, /* was confirmed, and something has happened since */
};

struct reading {
    enum certainty certainty;
    struct value value;
    uint64_t changed_at; /* the projector's `changes` when this one was last seen to change */
};

/* Moves since the last recall, as we counted them: the projector reports no position. */
struct lens_count {
    int steps[AXES];
    usec motor_time[AXES];
    const struct direction *running;
    usec started;
    unsigned unacked; /* direct commands in a row */
    bool by_keys;     /* direct commands turned out not to work */
};

struct projector {
    struct loop *loop;
    struct session *session; /* borrowed */
    struct identity identity;
    unsigned takeovers;     /* how often another projector has turned up in this one's place */
    uint64_t changes;       /* how often any reading has been seen to change */
    unsigned memory_voided; /* how often a setting that was remembered as silent has answered */
    bool simulated; /* it is built in, and gone when dila ends, so nothing is stored about it */
    enum remote_code remote_code;
    struct lens_count lens;
    int *presses; /* for each key of the catalogue, since the picture mode last changed */
    struct knowledge *knowledge; /* see inside.h */
};

/* `given` is MODEL_ANY if the model is to be detected. */
void projector_init(struct projector *projector, struct loop *loop, struct session *session,
                    const struct identity *given);
void projector_release(struct projector *projector);
/* `watcher` is poked whenever a reading changes. */
void projector_watch(struct projector *projector, struct task *watcher);

const struct reading *projector_reading(const struct projector *projector,
                                        const struct setting *setting);
/* Whether `name` is confirmed to be the choice `value`. */
bool projector_is(const struct projector *projector, const char *name, const char *value);
/* The row in use for a name. */
const struct setting *projector_row(const struct projector *projector,
                                    const struct setting *setting);
/* Whether reading it is known to work. */
bool projector_can_read(const struct projector *projector, const struct setting *setting);
/* Whether a selector is taken to be told. JVC lists the installation mode as write-only, so that
 * one is not, on a projector that has only ever been silent about it. */
bool projector_tells(const struct projector *projector, const struct setting *selector);
/* The firmware that the setting needs, if this projector's is known to be older; else NULL. */
const char *projector_awaits_firmware(const struct projector *projector,
                                      const struct setting *setting);

#endif
