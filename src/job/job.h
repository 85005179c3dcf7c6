/* A job is work on the projector's settings, from one "set" to a calibration. It keeps account of
 * all that it reads and changes, and ends by putting back what it borrowed, or by saying what is
 * where. It reads and writes only through access.h. */
#ifndef DILA_JOB_JOB_H
#define DILA_JOB_JOB_H

#include "format/own/recovery_record.h"
#include "format/own/snapshot.h"
#include "job/history.h"
#include "job/progress.h"
#include "link/claim.h"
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

/* From JOB_CHANGING on, a job selects places, keeps a record, and has the projector to itself. */
enum job_kind {
    JOB_SINGLE, /* one change, in the place in use */
    JOB_READING,
    JOB_CHANGING,
    JOB_RESUMABLE,  /* it may be run again after it has lost the projector */
    JOB_GOING_BACK, /* it goes on even with no disk for its record */
    JOB_RECOVERING, /* the same, and it takes over the record of a job that died */
};

enum job_stage {
    JOB_LOOKING, /* "in use" is whatever the projector shows -> WORKING, once it has been read */
    JOB_WORKING, /* "in use" is as the job found it, whatever the projector does -> ENDING */
    JOB_ENDING,
};

/* Set the fields above the blank line, and zero the rest. It must not move once begun. */
struct job {
    struct projector *projector;
    struct progress *progress;
    struct history *history; /* hears of what is changed for good; may be NULL */
    void (*tell)(void *owner, const char *news, bool is_warning);
    void *owner;
    struct error *error; /* of whatever fails */
    const char *name;
    enum job_kind kind;
    bool force;
    bool announces_writes;   /* the caller names each final write itself */
    bool may_move_lens;      /* it was told to select installation modes */
    const char *record_path; /* to recover from; NULL for this projector's own */

    enum job_stage stage;
    struct claim claim;
    struct recovery_record record;
    bool keeps_link;
    bool disk_failed;   /* so that it cannot go on, and takes back what it has done */
    unsigned takeovers; /* the projector's count, when the job began */
    struct account *accounts;
    struct snapshot backup;
    char *backup_path;  /* NULL until there is a backup; it then gets all that is overwritten */
    size_t strays;      /* values that may have gone to another place */
    size_t left_alone;  /* values that it did not put back, since somebody else has changed them */
    bool left_as_found; /* set by job_end: it is proved that nothing is left changed */
    struct place proved;
    usec proved_until;
    const struct setting *untold[16]; /* selectors that this projector does not answer for */
    struct value installation; /* that it has selected on such a projector; else the row is NULL */
    struct patience outer_patience;
    usec told_waiting_at;
};

/* Must be followed by job_end, also if it fails. Waits while another dila's job has the projector.
 * Any but a single change then finds out which projector it is, and fails unless that is on. One
 * that changes things fails while the record of a job that died stands. */
bool job_begin(struct job *job);
/* Only makes it wait out deaf spells. It cannot fail. */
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

/* Puts back what was written tentatively to a setting, or with NULL to any. */
enum place_result job_revert(struct job *job, const struct setting *setting);
/* Makes it final instead. */
void job_commit(struct job *job);
/* Tells of each value that is not to be as the job found it, in the catalogue's order. */
void job_list_changes(const struct job *job,
                      void (*changed)(void *owner, const char *name, const char *from,
                                      const char *to),
                      void *owner);
/* Whether it has sent any value. */
bool job_has_written(const struct job *job);

#endif
