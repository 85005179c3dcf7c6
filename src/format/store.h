/* Writing files so that nothing is lost, and where dila keeps its own. */
#ifndef DILA_FORMAT_STORE_H
#define DILA_FORMAT_STORE_H

#include "base/error.h"
#include "base/text.h"

/* The file is either as it was or wholly new, even after a kill or on a full disk. */
bool store_write(const char *path, const struct text *content, struct error *error);
/* Adds to an open file, and waits until that is on the disk. After a failure, none of it is there.
 */
bool store_append(int fd, const char *path, const struct text *content, struct error *error);
/* So that it is still gone after a power cut. */
bool store_remove(const char *path);
/* Copies a file to the first free name of the form PATH.older, PATH.older-2 and so on, and gives
 * that name, or NULL. The caller frees. */
char *store_keep_older(const char *path, struct error *error);
/* Whether store_write could work, for asking before long work. */
bool store_can_write(const char *path, struct error *error);

/* A copy, with the home folder in place of the tilde of "~/". The caller frees. */
char *path_from_home(const char *path);
/* $XDG_CONFIG_HOME/dila/NAME, or NULL if there is no home. The caller frees. */
char *store_config_path(const char *name);
/* $XDG_CACHE_HOME/dila/NAME, or NULL. The caller frees. */
char *store_cache_path(const char *name, bool make_folder);
/* $XDG_STATE_HOME/dila/NAME, or NULL. The caller frees. */
char *store_state_name(const char *name);
/* The same, making the folder. */
char *store_state_path(const char *name, struct error *error);
/* The same for a new, empty file named STEM-DATE-TIME and then `ending`, which nobody else gets. */
char *store_dated_path(const char *stem, const char *ending, struct error *error);
/* Frees such a path, and removes the file if nothing was written to it. Takes NULL. */
void store_abandon(char *path);
/* When it was last written, in seconds; 0 if that cannot be told. */
double store_time_of(const char *path);
/* The files with that ending, and something in them, in the order of their names. `folder` is ""
 * for the state folder itself, or ends with a slash. */
void store_list(const char *folder, const char *ending,
                void (*found)(void *owner, const char *path), void *owner);

#endif
