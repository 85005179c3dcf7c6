/* Reads the projector's state into snapshots, and keeps backups. */
#ifndef DILA_COMMAND_CAPTURE_H
#define DILA_COMMAND_CAPTURE_H

#include "command/verb.h"
#include "format/snapshot.h"

#define UNCONFIRMED_TABLES \
    "the layout of this model's gamma tables is unverified, so a new curve may spoil the picture"

/* Everything in use now. Changes nothing. The caller calls snapshot_free, also after a failure. */
bool capture_present(struct call *call, struct snapshot *snapshot);
/* Adds the other picture modes and the custom banks, and returns to where it was. */
bool capture_elsewhere(struct call *call, struct snapshot *snapshot);
/* Reads one setting as a snapshot would. On failure the error is short enough for a file. */
bool capture_value(struct call *call, const struct setting *setting, struct value *value,
                   struct error *error);
/* Fails, saying how to get there, unless the gamma tables can be reached. */
bool capture_gamma_ready(struct projector *projector, struct error *error);

/* Adds a value under the picture mode and bank in use. `added` tells whether it was news. */
bool capture_in_place(struct call *call, struct snapshot *snapshot, const struct value *value,
                      bool *added);
bool capture_save(struct call *call, const struct snapshot *snapshot, const char *path);
/* These two write a new file in the state folder, and give its path or NULL. The caller frees. */
char *capture_backup(struct call *call, const char *stem, const struct snapshot *snapshot);
char *capture_tables(struct call *call, const char *stem, const struct value *tables, size_t count);

/* The caller calls snapshot_free, also after a failure. */
bool capture_load(struct call *call, const char *path, struct snapshot *snapshot);

#endif
