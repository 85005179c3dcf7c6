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

/* A setting that went unanswered in one kind of place. */
struct silence {
    const struct setting *setting;
    unsigned state;
    unsigned earlier_runs, jobs; /* that found it so; the jobs are of this run */
    bool in_this_job;
    bool passed_over; /* in this run, on the strength of what is remembered */
};

struct unanswered {
    struct silence *items;
    size_t count;
    bool loaded;
    bool one_was_asked; /* again, in this run */
    size_t turn;        /* which one that is */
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
    struct unanswered unanswered;
    int probe_balance;      /* unverified settings that have answered, less those that have not */
    char mac[16];           /* empty while it is not known */
    unsigned model_told_at; /* one more than the session's count of reconnects then; 0 for never */
    unsigned recognised_at; /* the session's count of reconnects */
    unsigned first_answered_at; /* the same */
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

enum memory {
    MEMORY_NONE,
    MEMORY_SILENT,    /* in the kind of place now in use */
    MEMORY_ASK_AGAIN, /* the same, but it is this one's turn to show whether that still holds */
};

enum memory unanswered_recall(struct projector *projector, const struct setting *setting);
void unanswered_add(struct projector *projector, const struct setting *setting);
/* It has answered. If it was remembered as silent, nothing that is remembered can be trusted. */
void unanswered_disprove(struct projector *projector, const struct setting *setting);
/* Asks for the model, and forgets all that is known if it is another. */
bool projector_ask_model(struct projector *projector, unsigned how, struct error *error);

#endif
