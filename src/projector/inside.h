/* What the files of this folder share, and nobody else may use. */
#ifndef DILA_PROJECTOR_INSIDE_H
#define DILA_PROJECTOR_INSIDE_H

#include "projector/write.h"

/* What is kept about a setting besides its reading. */
struct record {
    struct reading reading;
    usec asked_at, answered_at;
    const struct setting *settled; /* the unverified row that has answered */
    unsigned silences;             /* in a row */
};

/* A setting that goes unanswered on one firmware. */
struct gap {
    char firmware[32];
    const struct setting *setting;
    unsigned states; /* a bit for each kind of place in which it did */
};

struct knowledge {
    struct record *records; /* one for each row of the catalogue */
    struct task *watcher;
    bool model_given;
    unsigned identified_at; /* the session's count of recoveries */
    bool picture_is_mute;   /* it was waited for, and the picture mode is still not told */
    bool loses_answers;     /* something has been silent, and then answered */
    const struct setting *superseded; /* a newer value of it is waiting, so skip the read-back */
    usec last_ack;                    /* how long the last operation took */
    struct gap *gaps;
    size_t gap_count;
    bool gaps_loaded, gaps_unsaved;
};

struct record *record_of(const struct projector *projector, const struct setting *setting);
enum exchange_result projector_exchange(struct projector *projector, const struct request *request,
                                        struct answer *answer, struct error *error);
void projector_learn(struct projector *projector, const struct value *value,
                     enum certainty certainty);
/* What was known of `setting`, and of all that it selects, is no longer certain. NULL is all. */
void projector_doubt(struct projector *projector, const struct setting *setting);
void projector_note_silence(struct projector *projector, const struct setting *setting);
/* Another projector has taken this one's place. */
void projector_forget(struct projector *projector);
/* Turns a bare "no answer" about `what` into one with a cause. READ_LOST unless it is on. */
enum read_result projector_explain_silence(struct projector *projector, const char *what,
                                           struct error *error);

/* READ_ABSENT if the firmware is too old for the setting. */
enum read_result projector_check_firmware(struct projector *projector,
                                          const struct setting *setting, struct error *error);

/* Sends an operation that must not be repeated. `what` names it in an error. */
enum write_result write_once(struct projector *projector, const struct request *request,
                             const char *what, struct error *error);

/* Whether the model and firmware are known not to answer it in the kind of place now in use. */
bool gaps_include(struct projector *projector, const struct setting *setting);
void gaps_add(struct projector *projector, const struct setting *setting);
/* It has answered after all. */
void gaps_remove(struct projector *projector, const struct setting *setting);

#endif
