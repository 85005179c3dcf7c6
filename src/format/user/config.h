/* The profiles in $XDG_CONFIG_HOME/dila/config. */
#ifndef DILA_FORMAT_USER_CONFIG_H
#define DILA_FORMAT_USER_CONFIG_H

#include "base/error.h"

enum { PROFILES_MAX = 1000 };

enum profile_key {
    PROFILE_TARGET,
    PROFILE_MODEL,
    PROFILE_PASSWORD,
    PROFILE_GAP,
    PROFILE_TIMEOUT,
    PROFILE_REMOTE_CODE,
    PROFILE_SERVE_PASSWORD,
    PROFILE_METER, /* from here on, each is the measuring option of its name */
    PROFILE_PATTERNS,
    PROFILE_KEYS = PROFILE_METER + 22,
};

extern const char *const profile_key_names[PROFILE_KEYS];

struct profile {
    char *name;
    char *values[PROFILE_KEYS]; /* NULL where not given */
    size_t lines[PROFILE_KEYS];
    size_t line; /* of its first key */
};

/* Starts zeroed. The owner calls config_free, also after a failure. */
struct config {
    char *path;
    struct profile *profiles;
    size_t count;
    bool exposed; /* it holds a password, and others can read it */
};

/* A missing file is an empty one. */
bool config_load(struct config *config, struct error *error);
/* Cuts up `text`. */
bool config_parse(char *text, const char *name, struct config *config, struct error *error);
const struct profile *config_profile(const struct config *config, const char *name);
void config_free(struct config *config);

#endif
