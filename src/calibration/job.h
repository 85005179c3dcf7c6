/* A job is work on the projector that takes many commands. It waits out deaf spells, keeps account
 * of all that it reads and changes, and ends by putting back what it borrowed, or by saying what is
 * where. It reads and writes only through access.h. */
#ifndef DILA_CALIBRATION_JOB_H
#define DILA_CALIBRATION_JOB_H

#include "calibration/journal.h"
#include "calibration/progress.h"
#include "format/snapshot.h"
#include "projector/write.h"

enum place_result {
    PLACE_DONE,
    PLACE_REFUSED, /* this value or place cannot be had, but others may */
    PLACE_LOST,    /* the job has to end */
};

enum intent {
    INTENT_VISIT,     /* a selector, on the way to a place: always put back */
    INTENT_TENTATIVE, /* put back, unless the job commits */
    INTENT_FINAL,
};

/* Set the fields above the blank line, and zero the rest. It must not move once begun. */
struct job {
    struct projector *projector;
    struct progress *progress;
    struct journal *journal; /* hears of what is changed for good; may be NULL */
    void (*tell)(void *owner, const char *news, bool is_warning);
    void *owner;
    struct error *error;   /* of whatever fails */
    bool announces_writes; /* the caller names each final write itself */

    bool holds_places; /* "in use" now means as the job found it, whatever the projector does */
    struct account *accounts;
    struct snapshot backup;
    char *backup_path;  /* NULL until there is a backup; it then gets all that is overwritten */
    size_t strays;      /* values that may have gone to another place */
    bool left_as_found; /* set by job_end: it is proved that nothing is left changed */
    struct place proved;
    usec proved_until;
    const struct setting *untold[16]; /* selectors that this projector does not answer for */
    struct patience outer_patience;
    usec told_waiting_at;
};

/* Must be followed by job_end, also if it fails. Asks for the model, and fails unless it is on. */
bool job_begin(struct job *job);
/* As job_begin, for a projector that need not be on. It cannot fail. */
void job_begin_waiting(struct job *job);
/* Puts back what is borrowed, even when cancelled. `ok` is how the work went; its error is kept. */
bool job_end(struct job *job, bool ok);

void job_tell(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);
void job_warn(struct job *job, const char *format, ...) PRINTF_LIKE(2, 3);
/* Writes job->backup to a new file in the state folder, and keeps that up to date from now on. */
bool job_save_backup(struct job *job, const char *stem);
/* Puts back all that was written tentatively. */
enum place_result job_revert(struct job *job);
/* Makes it final instead. */
void job_commit(struct job *job);

/* Whether it has sent any value. */
bool job_has_written(const struct job *job);

#endif
