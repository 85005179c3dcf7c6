/* A job's account of one copy of one setting. Only the files of this folder use it. */
#ifndef DILA_CALIBRATION_ACCOUNT_H
#define DILA_CALIBRATION_ACCOUNT_H

#include "calibration/access.h"

struct account {
    const struct setting *setting;
    struct place place;
    struct value original; /* as the job found it */
    struct value home;     /* what it is to be when the job ends */
    struct value value;    /* as last proved */
    struct value sent;     /* the last that the job sent; its row is NULL if there is none */
    bool sure;             /* of `value` */
    bool in_doubt;         /* it is not known where `sent` went */
    bool acked;
    bool borrowed, tentative;
    bool named;       /* the job was asked to end with `home` */
    bool side_effect; /* `sent` stands for what writing another setting did to this one */
    bool returning, stuck;
    struct account *next;
};

/* NULL if the job has not read it. */
struct account *account_find(const struct job *job, const struct place *place,
                             const struct setting *setting);
/* Books a value that was proved to be at `place`. */
struct account *account_note(struct job *job, const struct place *place, const struct value *value);
/* Makes the present value the one to keep, and tells the journal. */
void account_keep(struct job *job, struct account *account);
/* Adds the value that a write is about to replace to the backup, if there is one. */
bool account_back_up(struct job *job, const struct account *account);
/* Writes `home`. If that is refused, the account is stuck. */
enum place_result account_return(struct job *job, struct account *account);
/* Finds out where a write in doubt went, and mends or reports what it may have hit. */
enum place_result account_resolve(struct job *job, struct account *account);
/* "[picture-mode film] contrast" */
struct phrase account_name(const struct account *account);

/* Selects `place`, and proves it. */
enum place_result place_enter(struct job *job, const struct place *place);
/* Reads its selectors again, the outermost last. PLACE_REFUSED if one is not as `place` has it. */
enum place_result place_prove(struct job *job, const struct place *place);
/* Reads `item` wherever the projector now is, and books nothing. */
enum place_result place_peek(struct job *job, struct item *item);
/* Whether an exchange that began at `start` took long enough to hide a change of place and back. */
bool place_may_have_slipped(const struct job *job, usec start);

#endif
