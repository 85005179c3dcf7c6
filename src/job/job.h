/* A job is work on the projector that takes many commands. It waits out deaf spells, keeps account
 * of all that it reads and changes, and ends by putting back what it borrowed, or by saying what is
 * where. It reads and writes only through access.h. */
#ifndef DILA_JOB_JOB_H
#define DILA_JOB_JOB_H

#include "format/own/recovery_record.h"
#include "format/own/snapshot.h"
#include "job/history.h"
#include "job/progress.h"
#include "projector/write.h"

enum place_result {
    PLACE_DONE,
    PLACE_REFUSED, /* this value or place cannot be had, but others may */
    PLACE_LOST,    /* the job has to end */
};

/* Of two writes to one copy, the intent that stands later here holds. */
enum intent {
    INTENT_FINAL,
    INTENT_VISIT,     /* a selector, on the way to a place: always put back */
    INTENT_TENTATIVE, /* put back, unless the job commits */
    INTENT_RETURN,    /* the job's own: it is being put back now */
    INTENT_STUCK,     /* the job's own: putting it back was refused */
};

/* Set the fields above the blank line, and zero the rest. It must not move once begun. */
struct job {
    struct projector *projector;
    struct progress *progress;
    struct history *history; /* hears of what is changed for good; may be NULL */
    void (*tell)(void *owner, const char *news, bool is_warning);
    void *owner;
    struct error *error;    /* of whatever fails */
    const char *changes_as; /* what to call it in its record; NULL for a job that only reads */
    bool announces_writes;  /* the caller names each final write itself */
    bool may_move_lens;     /* it was told to select installation modes */

    bool holds_places; /* "in use" now means as the job found it, whatever the projector does */
    bool ending, keeps_link;
    bool disk_failed;   /* so that it cannot go on, and takes back what it has done */
    unsigned takeovers; /* the projector's count, when the job began */
    struct recovery_record record;
    struct account *accounts;
    struct snapshot backup;
    char *backup_path;  /* NULL until there is a backup; it then gets all that is overwritten */
    size_t strays;      /* values that may have gone to another place */
    bool left_as_found; /* set by job_end: it is proved that nothing is left changed */
    bool left_record;   /* set by job_end: it is unfinished, and "recover" is due */
    struct place proved;
    usec proved_until;
    const struct setting *untold[16]; /* selectors that this projector does not answer for */
    struct patience outer_patience;
    usec told_waiting_at;
};

/* Must be followed by job_end, also if it fails. Finds out which projector it is, and fails unless
 * that is on. A job that changes things waits for any other such job, and fails if one died. */
bool job_begin(struct job *job);
/* The same, but it takes over the record of a job that died, if there is one. */
bool job_begin_recovering(struct job *job);
/* For a job that changes nothing, on a projector that need not be on. It cannot fail. */
void job_begin_waiting(struct job *job);
/* Puts back what is borrowed, and after Ctrl-C all that was changed. Then it reads again what is to
 * stay. `ok` is how the work went; its error is kept. */
bool job_end(struct job *job, bool ok);

void job_tell(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);
void job_warn(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);
/* Writes job->backup to a new file in the state folder, and keeps that up to date from now on. */
bool job_save_backup(struct job *job, const char *stem);
/* A new, empty file for a backup of another kind, or NULL. See store_dated_path. */
char *job_backup_path(const struct job *job, const char *stem, const char *extension);
/* Puts back all that was written tentatively. */
enum place_result job_revert(struct job *job);
/* Makes it final instead. */
void job_commit(struct job *job);

/* Tells of each value that is not as the job found it, in the catalogue's order. */
void job_list_changes(const struct job *job,
                      void (*changed)(void *owner, const char *name, const char *from,
                                      const char *to),
                      void *owner);
/* Whether it has sent any value. */
bool job_has_written(const struct job *job);

#endif
