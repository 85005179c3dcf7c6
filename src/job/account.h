/* A job's account of one copy of one setting. Only the files of this folder use it. */
#ifndef DILA_JOB_ACCOUNT_H
#define DILA_JOB_ACCOUNT_H

#include "job/job.h"

/* What is known of the copy. */
enum account_state {
    ACCOUNT_READ,    /* and untouched -> UNACKED or ACKED by a write; PROVED if it is right */
    ACCOUNT_UNACKED, /* sent, and its place not proved since -> UNREAD or PROVED once looked for */
    ACCOUNT_ACKED,   /* the same, but it has surely gone somewhere -> UNREAD or PROVED */
    ACCOUNT_UNREAD,  /* its value is not known -> PROVED once it is read */
    ACCOUNT_PROVED,  /* it holds `value` -> UNACKED or ACKED by the next write */
};

struct account {
    const struct setting *setting;
    struct place place;
    struct value original; /* as the job found it; its row is NULL if it was never read */
    struct value home;     /* what it is to be when the job ends */
    struct value value;    /* as last proved */
    struct value sent;     /* the last that the job sent; its row is NULL if there is none */
    enum account_state state;
    enum intent intent; /* INTENT_FINAL while there is nothing to put back */
    struct account *next;
};

/* Whether it is known to hold `value`. Both take NULL. */
bool account_is_sure(const struct account *account);
bool account_holds(const struct account *account, const struct value *value);
/* Whether it is not known where `sent` went. Takes NULL. */
bool account_is_in_doubt(const struct account *account);

/* NULL if the job has not met it. */
struct account *account_find(const struct job *job, const struct place *place,
                             const struct setting *setting);
/* The same, but it opens one if there is none. */
struct account *account_of(struct job *job, const struct place *place,
                           const struct setting *setting);
/* Books a value that was proved to be at `place`. */
struct account *account_note(struct job *job, const struct place *place, const struct value *value);
/* Makes the present value the one to keep, and tells the history. */
void account_keep(struct job *job, struct account *account);
/* Tells the history that the value to keep is now `home`. */
void account_move_home(struct job *job, struct account *account, const struct value *home);
/* Adds the value that a write is about to replace to the backup, if there is one. */
bool account_back_up(struct job *job, const struct account *account);
/* Puts on disk that the copy may be `next` from now on, or with NULL anything at all. */
bool account_record(struct job *job, const struct account *account, const struct value *next);
/* Warns that the job goes on with no record. Always true. */
bool account_lacks_record(struct job *job, struct error cause);
/* "[picture-mode film] contrast" */
struct phrase account_name(const struct account *account);
/* A value for a message: its text, or `table`. */
struct phrase value_shown(const struct job *job, const struct value *value, const char *table);
/* Says that the copy is not set to `wanted`, since somebody else has made it `found`. */
void account_leave_alone(struct job *job, const struct account *account, const struct value *found,
                         const char *wanted);

#endif
