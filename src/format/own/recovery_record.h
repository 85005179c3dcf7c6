/* A job's record on disk: each old value, written and synced before it is changed, so that it
 * outlives dila. The job holds a lock on the file; a record with no lock is of a job that died.
 *
 * Lines are only ever added. Each is fields between tabs, and ends with a digest of the rest:
 *   dila-job  1  JOB  DATE  MODEL  MAC  LOCATION
 *   value  SETTING  ORIGINAL  NOW  NEXT  [SELECTOR  VALUE]... */
#ifndef DILA_FORMAT_OWN_RECOVERY_RECORD_H
#define DILA_FORMAT_OWN_RECOVERY_RECORD_H

#include "projector/unit.h"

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
    struct unit unit;
    struct record_entry *entries; /* of the job that died, one for each copy of a setting */
    size_t count;
    size_t damaged; /* lines that could not be read */
    bool inherited; /* from a job that died */
};

enum record_opening {
    RECORD_NEW,
    RECORD_UNFINISHED, /* a dead job's, with its entries; it is now the caller's */
    RECORD_BUSY,       /* `job` says what another dila is running */
    RECORD_FAILED,
};

/* Locks the projector's record. Whatever it gives, the caller calls record_close. */
enum record_opening record_open(struct recovery_record *record, const struct projector *projector,
                                const char *job, struct error *error);
bool record_is_open(const struct recovery_record *record);
bool record_add(struct recovery_record *record, const struct record_entry *entry,
                struct error *error);
/* Removes the file, unless it `stays`. */
void record_close(struct recovery_record *record, bool stays);
void record_entry_free(struct record_entry *entry);
/* Takes in the text of a file, and cuts it up. */
void record_parse(struct recovery_record *record, char *text);

/* Whether any job has died, on whichever projector. It asks nothing. */
bool record_any_unfinished(void);
/* What to say while a dead job's record stands for this projector; else empty. */
struct phrase record_find_warning(const struct projector *projector);
struct phrase record_warning(const struct recovery_record *record);

#endif
