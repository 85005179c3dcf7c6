#include "format/user/config.h"

#include "base/names.h"
#include "base/portable.h"
#include "format/store.h"
#include "format/textfile.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *const profile_key_names[PROFILE_KEYS] = {
    "target",         "model", "password",   "gap",       "timeout",   "remote-code",
    "serve-password", "meter", "patterns",   "points",    "settle",    "video-levels",
    "window",         "bits",  "patches",    "gamma",     "eotf",      "source-peak",
    "source-black",   "white", "gamut",      "luminance", "tolerance", "client",
    "calibrator",     "notes", "correction", "reference", "bank"};

const struct profile *config_profile(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->count; i++)
        if (strcasecmp(config->profiles[i].name, name) == 0)
            return &config->profiles[i];
    return NULL;
}

static char *unquoted(char *value)
{
    size_t length = strlen(value);
    if (length < 2 || !strchr("\"'", *value) || value[length - 1] != *value)
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

/* A password has no comment. A command or a text may hold a semicolon, and a text may hold a
 * number sign that is not followed by a blank and a word. */
static char *value_in(char *line, const char *key)
{
    const bool is_text = has_word("client calibrator notes", key);
    bool quoted = false;
    for (char *at = line; !ends_with(key, "password") && *at; at++) {
        quoted ^= *at == '"';
        const bool starts_word = at == line || isblank((unsigned char)at[-1]);
        if (*at == ';'
                ? at > line && starts_word && !is_text && !has_word("meter reference patterns", key)
                : *at == '#' && starts_word && !quoted &&
                      (!is_text || !at[1] ||
                       (isblank((unsigned char)at[1]) && !isdigit((unsigned char)at[2])))) {
            *at = '\0';
            break;
        }
    }
    return unquoted(trim(line));
}

static bool store(struct config *config, const char *section, char *line, size_t number,
                  struct error *error)
{
    const char *name = trim(cut_at(&line, "=:"));
    if (!line)
        return fail_usage(error, "expected [NAME] or KEY = VALUE");
    /* A mistyped line may be the password itself, so only near misses are quoted. */
    const char *const *key = NAME_LOOKUP("key", name, profile_key_names, NULL);
    if (!key) {
        struct nearest nearest = {.typed = name};
        for (size_t i = 0; i < PROFILE_KEYS; i++)
            nearest_offer(&nearest, profile_key_names[i]);
        error_set(error, STATUS_USAGE, "unknown key");
        if (!nearest_append(&nearest, error))
            error_append(error, "; a profile has target, model, password, gap, timeout, "
                                "remote-code, serve-password, and the options of calibrate");
        return false;
    }
    if (!*section)
        return fail_usage(error, "%s must be under a [NAME] line", *key);
    const struct profile *known = config_profile(config, section);
    size_t index = known ? (size_t)(known - config->profiles) : config->count,
           which = (size_t)(key - profile_key_names);
    if (!known) {
        if (config->count == PROFILES_MAX)
            return fail_usage(error, "there are more than %d profiles", PROFILES_MAX);
        config->profiles = grow(config->profiles, config->count++, sizeof *config->profiles);
        config->profiles[index] = (struct profile){duplicate(section), .line = number};
    }
    struct profile *profile = &config->profiles[index];
    if (profile->values[which])
        return fail_usage(error, "[%s] already has its %s on line %zu", section, *key,
                          profile->lines[which]);
    const char *value = value_in(line, *key);
    profile->values[which] =
        has_word("target patches correction", *key) ? path_from_home(value) : duplicate(value);
    profile->lines[which] = number;
    return true;
}

bool config_parse(char *text, const char *name, struct config *config, struct error *error)
{
    struct lines lines = lines_of(text);
    const char *section = "";
    for (char *line; (line = lines_next(&lines));) {
        if (*line == '[' && strchr(line, ']'))
            section = trim(cut_at(&line, "]") + 1);
        else if (!strchr("#;", *line) && !store(config, section, line, lines.number, error))
            return fail_at(error, name, lines.number);
    }
    for (size_t i = 0; i < config->count; i++)
        if (!config->profiles[i].values[PROFILE_TARGET])
            return fail_usage(error, "%s:%zu: [%s] has no target", name, config->profiles[i].line,
                              config->profiles[i].name);
    return true;
}

bool config_load(struct config *config, struct error *error)
{
    struct stat about;
    config->path = store_config_path("config");
    if (!config->path || stat(config->path, &about) != 0)
        return true;
    char *text = textfile_read(config->path, error);
    bool parsed = text && config_parse(text, config->path, config, error);
    free(text);
    for (size_t i = 0; i < config->count; i++)
        if ((config->profiles[i].values[PROFILE_PASSWORD] ||
             config->profiles[i].values[PROFILE_SERVE_PASSWORD]) &&
            about.st_mode & (S_IRGRP | S_IROTH))
            config->exposed = true;
    return parsed;
}

void config_free(struct config *config)
{
    for (size_t i = 0; i < config->count; i++) {
        free(config->profiles[i].name);
        for (size_t key = 0; key < PROFILE_KEYS; key++)
            free(config->profiles[i].values[key]);
    }
    free(config->profiles);
    free(config->path);
    *config = (struct config){0};
}
