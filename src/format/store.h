/* Writing files so that nothing is lost, and where dila keeps its own. */
#ifndef DILA_FORMAT_STORE_H
#define DILA_FORMAT_STORE_H

#include "base/error.h"
#include "base/text.h"

/* The file is either as it was or wholly new, even after a kill or on a full disk. */
bool store_write(const char *path, const struct text *content, struct error *error);
/* Copies a file to the first free name of the form PATH.older, PATH.older-2 and so on, and gives
 * that name, or NULL. The caller frees. */
char *store_keep_older(const char *path, struct error *error);
/* Whether store_write could work, for asking before long work. */
bool store_can_write(const char *path, struct error *error);

/* $XDG_CONFIG_HOME/dila/NAME, or NULL if there is no home. The caller frees. */
char *store_config_path(const char *name);
/* $XDG_CACHE_HOME/dila/NAME, or NULL. The caller frees. */
char *store_cache_path(const char *name, bool make_folder);
/* $XDG_STATE_HOME/dila/NAME, making the folder. NULL on failure. The caller frees. */
char *store_state_path(const char *name, struct error *error);
/* The same for a new name of the form STEM-DATE-TIME.EXTENSION. */
char *store_dated_path(const char *stem, const char *extension, struct error *error);

#endif
