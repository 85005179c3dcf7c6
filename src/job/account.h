/* A job's account of one copy of one setting. Only the files of this folder use it. */
#ifndef DILA_JOB_ACCOUNT_H
#define DILA_JOB_ACCOUNT_H

#include "job/access.h"

/* What is known of the copy. */
enum account_state {
    ACCOUNT_READ, /* and not touched -> UNACKED or ACKED by a write; PROVED if it is right as it is
                   */
    ACCOUNT_UNACKED, /* sent, and its place not proved since -> UNREAD or PROVED once it is looked
                        for */
    ACCOUNT_ACKED,   /* the same, but it has surely gone somewhere -> UNREAD or PROVED */
    ACCOUNT_UNREAD,  /* something was done to this very copy -> PROVED once it is read */
    ACCOUNT_PROVED,  /* it holds `value` -> UNACKED or ACKED by the next write */
};

struct account {
    const struct setting *setting;
    struct place place;
    struct value original; /* as the job found it */
    struct value home;     /* what it is to be when the job ends */
    struct value value;    /* as last proved */
    struct value sent;     /* the last that the job sent; its row is NULL if there is none */
    enum account_state state;
    enum intent intent; /* INTENT_FINAL while there is nothing to put back */
    struct account *next;
};

/* Whether it is known to hold `value`. Takes NULL. */
bool account_is_sure(const struct account *account);
/* Whether it is not known where `sent` went. Takes NULL. */
bool account_is_in_doubt(const struct account *account);
/* NULL if the job has not read it. */
struct account *account_find(const struct job *job, const struct place *place,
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
/* Writes `home`. If that is refused, the account is stuck. */
enum place_result account_return(struct job *job, struct account *account);
/* Finds out where a write in doubt went, and mends or reports what it may have hit. */
enum place_result account_resolve(struct job *job, struct account *account);
/* "[picture-mode film] contrast" */
struct phrase account_name(const struct account *account);

/* Selects `place`, and proves it. */
enum place_result place_enter(struct job *job, const struct place *place);
/* The guard's proof for a job. PLACE_REFUSED if the place has moved. */
enum place_result place_prove(struct job *job, const struct place *place, uint64_t since);
/* Spares the next place_enter its work, if that follows at once. */
void place_note_proved(struct job *job, const struct place *place);
/* Reads `item` wherever the projector now is, and books nothing. */
enum place_result place_peek(struct job *job, struct item *item);
/* As place_read, but takes nothing on trust that the job has read before. */
enum place_result place_read_afresh(struct job *job, const struct place *request,
                                    struct item *items, size_t count);
/* Whether an exchange that began at `start` took long enough to hide a change of place and back. */
bool place_may_have_slipped(const struct job *job, usec start);

#endif
