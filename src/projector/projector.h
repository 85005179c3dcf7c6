/* What is known about one projector, and reading it. Everything known was learned from its answers.
 */
#ifndef DILA_PROJECTOR_PROJECTOR_H
#define DILA_PROJECTOR_PROJECTOR_H

#include "catalog/key.h"
#include "catalog/spelling.h"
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
    usec at;                       /* when it was last asked for */
    const struct setting *settled; /* the unverified row that has answered */
    bool silent;                   /* the last enquiry went unanswered */
};

/* Moves since the last recall, as we counted them: the projector reports no position. */
struct lens_count {
    int steps[AXES];
    usec motor_time[AXES];
    const struct direction *running;
    usec started;
    bool by_keys; /* direct commands turned out not to work */
};

struct projector {
    struct loop *loop;
    struct session *session; /* borrowed */
    struct identity identity;
    bool model_given;
    unsigned identified_at; /* the session's count of recoveries */
    enum remote_code remote_code;
    struct reading *readings; /* one for each row of the catalogue */
    struct lens_count lens;
    const struct setting *superseded; /* a newer value of it is waiting, so skip the read-back */
    usec last_ack;                    /* how long the last operation took */
    /* Poked when a reading changes. May be NULL. */
    struct task *watcher;
};

enum how {
    HOW_FIRMLY = 0,
    HOW_BRIEFLY = 1, /* silence is no surprise: do not wait long, or look for its cause */
    HOW_POLL = 2,
    HOW_FORCE = 4,

};

/* `given` is MODEL_ANY if the model is to be detected. */
void projector_init(struct projector *projector, struct loop *loop, struct session *session,
                    const struct identity *given);
void projector_release(struct projector *projector);

/* Asks for the model, once per link. */
bool projector_identify(struct projector *projector, unsigned how, struct error *error);
bool projector_read(struct projector *projector, const struct setting *setting, unsigned how,
                    struct value *value, struct error *error);
/* As a brief read, but a value confirmed within the last few seconds will do. */
bool projector_recall(struct projector *projector, const struct setting *setting,
                      struct value *value, struct error *error);
/* Whether a failure is of the link or a cancellation, and not about one setting. */
bool projector_gave_up(const struct projector *projector, const struct error *error);
/* Fails, naming the state, unless the projector is on. */
bool projector_require_on(struct projector *projector, struct error *error);

struct reading *projector_reading(const struct projector *projector, const struct setting *setting);
/* Whether `name` is confirmed to be the choice `value`. */
bool projector_is(const struct projector *projector, const char *name, const char *value);
/* The row in use for a name. */
const struct setting *projector_row(const struct projector *projector,
                                    const struct setting *setting);
/* Whether reading it is known to work. */
bool projector_can_read(const struct projector *projector, const struct setting *setting);

/* The rest is for the other files of this folder, and for raw frames. */
bool projector_exchange(struct projector *projector, const struct request *request,
                        struct answer *answer, struct error *error);
struct request projector_enquiry(const struct setting *row);
void projector_learn(struct projector *projector, const struct value *value,
                     enum certainty certainty);
/* What was known of `setting`, and of all that it selects, is no longer certain. NULL is all. */
void projector_doubt(struct projector *projector, const struct setting *setting);
/* Turns a bare "no answer" about `what` into one with a cause. Always false. */
bool projector_explain_silence(struct projector *projector, const char *what, struct error *error);

#endif
