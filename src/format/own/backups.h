/* The backups in the state folder. A name says what was about to happen, when, and to which
 * projector: before-restore-20261224-213000-of-cinema-NZ8-E0DADC0A1B2C.dila */
#ifndef DILA_FORMAT_OWN_BACKUPS_H
#define DILA_FORMAT_OWN_BACKUPS_H

#include "base/error.h"
#include "base/text.h"

struct backup {
    char *path;
    struct phrase before, date; /* "restore", "2026-12-24 21:30:00" */
    struct phrase projector;    /* empty in the names that older releases gave */
    const char *verb;           /* that puts it back: "restore", "curve put" or "recover" */
};

struct backups {
    struct backup *items; /* the newest first */
    size_t count;
};

/* A new, empty file, or NULL. See store_dated_path. */
char *backup_path(const char *before, const char *projector, const char *extension,
                  struct error *error);
/* The caller calls backups_free. */
struct backups backups_find(void);
void backups_free(struct backups *backups);

#endif
