/* A job's record on disk: each old value, written and synced before it is changed, so that it
 * outlives dila. The job holds a lock on the file; a record with no lock is of a job that died.
 *
 * Lines are only ever added. Each is fields between tabs, and ends with a digest of the rest:
 *   dila-job  1  JOB  DATE  MODEL  MAC  LOCATIONS  [PROCESS]
 *   value  SETTING  ORIGINAL  NOW  NEXT  [SELECTOR  VALUE]...
 *   resumable */
#ifndef DILA_FORMAT_OWN_RECOVERY_RECORD_H
#define DILA_FORMAT_OWN_RECOVERY_RECORD_H

#include "catalog/place.h"

#define RECORD_ENDING ".job"

struct record_entry {
    const struct setting *setting;
    struct place place;
    char *original; /* as the job found it */
    char *now,
        *next; /* what the job may have left there; `next` is empty if that can be anything */
};

/* Zeroed, it is closed. */
struct recovery_record {
    char *path;
    int fd;
    struct phrase job, date;
    long process;
    struct unit unit;
    struct record_entry *entries; /* of the job that died, one for each copy of a setting */
    size_t count;
    size_t damaged;   /* lines that could not be read */
    bool inherited;   /* from a job that died */
    bool resumable;   /* that job only lost the projector, and may be run again */
    bool lacks_lines; /* that could not be written */
};

enum record_owner {
    RECORD_ANOTHERS,
    RECORD_PERHAPS_OURS, /* the same model, somewhere else, and no MAC address speaks against it */
    RECORD_OURS,
};

enum record_opening {
    RECORD_NEW,
    RECORD_UNFINISHED, /* a dead job's, with its entries; it is now the caller's */
    RECORD_BUSY,       /* `job` and `process` say what another dila is running */
    RECORD_UNWRITABLE,
    RECORD_WRONG, /* the file that was named is no record of this projector */
};

/* Locks the record at `path`, or with NULL the unit's own; a new one is named after `key`. Whatever
 * it gives, the caller calls record_close. */
enum record_opening record_open(struct recovery_record *record, const char *path,
                                const struct unit *unit, const char *key, const char *job,
                                struct error *error);
bool record_is_open(const struct recovery_record *record);
bool record_add(struct recovery_record *record, const struct record_entry *entry,
                struct error *error);
bool record_mark_resumable(struct recovery_record *record);
/* Removes the file from the jobs' folder, unless it `stays`. False if that fails. */
bool record_close(struct recovery_record *record, bool stays);
/* Moves a dead job's record among the backups. Gives its path there, or NULL. The caller frees. */
char *record_file_away(const struct recovery_record *record, const char *projector,
                       struct error *error);
void record_entry_free(struct record_entry *entry);
/* Takes in the text of a file, and cuts it up. */
void record_parse(struct recovery_record *record, char *text);

/* Whether any job has died, on whichever projector. */
bool record_any_unfinished(void);
/* Whose the likeliest dead job's record is. Unless it is another's, `warning` says what to do. */
enum record_owner record_find_warning(const struct unit *unit, struct error *warning);
struct error record_warning(const struct recovery_record *record, enum record_owner owner);

#endif
