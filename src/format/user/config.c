#include "format/user/config.h"

#include "base/names.h"
#include "format/store.h"
#include "format/textfile.h"

#include <ini.h>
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

struct parse {
    struct config *config;
    struct lines lines;
    const char *line; /* whole, where the library would cut a password or a command at " ;" */
    struct error *error;
    bool failed;
};

/* Lines come trimmed, so that the library takes none for the continuation of another. */
static char *next_line(char *buffer, int size, void *argument)
{
    struct parse *parse = argument;
    if (parse->failed || !(parse->line = lines_next(&parse->lines)))
        return NULL;
    const char *line = parse->line;
    bool comment = *line == '#' || *line == ';';
    if (!comment && strlen(line) + 3 > (size_t)size)
        error_set(parse->error, STATUS_USAGE, "the line is longer than %d characters", size - 3);
    else if (!comment && (*line == '[' ? !strchr(line, ']') : !strpbrk(line, "=:")))
        error_set(parse->error, STATUS_USAGE, "expected [NAME] or KEY = VALUE");
    else
        return snprintf(buffer, (size_t)size, "%s\n", comment ? "" : line) > 0 ? buffer : NULL;
    parse->failed = true;
    return NULL;
}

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

static bool store(struct parse *parse, const char *section, const char *name, const char *value)
{
    struct config *config = parse->config;
    /* A mistyped line may be the password itself, so only near misses are quoted. */
    const char *const *key = NAME_LOOKUP("key", name, profile_key_names, NULL);
    if (!key) {
        struct nearest nearest = {.typed = name};
        for (size_t i = 0; i < PROFILE_KEYS; i++)
            nearest_offer(&nearest, profile_key_names[i]);
        error_set(parse->error, STATUS_USAGE, "unknown key");
        if (!nearest_append(&nearest, parse->error))
            error_append(parse->error, "; a profile has target, model, password, gap, timeout, "
                                       "remote-code, serve-password, and the options of calibrate");
        return false;
    }
    if (!*section)
        return fail_usage(parse->error, "%s must be under a [NAME] line", *key);
    const struct profile *known = config_profile(config, section);
    size_t index = known ? (size_t)(known - config->profiles) : config->count,
           which = (size_t)(key - profile_key_names);
    if (!known) {
        if (config->count == PROFILES_MAX)
            return fail_usage(parse->error, "there are more than %d profiles", PROFILES_MAX);
        config->profiles = grow(config->profiles, config->count++, sizeof *config->profiles);
        config->profiles[index] = (struct profile){duplicate(section), .line = parse->lines.number};
    }
    struct profile *profile = &config->profiles[index];
    if (profile->values[which])
        return fail_usage(parse->error, "[%s] already has its %s on line %zu", section, *key,
                          profile->lines[which]);
    const bool secret = which == PROFILE_PASSWORD || which == PROFILE_SERVE_PASSWORD,
               whole = secret || has_word("meter reference patterns client calibrator notes", *key);
    char *copy = duplicate(whole ? strpbrk(parse->line, "=:") + 1 : value);
    profile->values[which] = duplicate(unquoted(secret ? trim(copy) : line_uncommented(copy)));
    profile->lines[which] = parse->lines.number;
    free(copy);
    return true;
}

static int take_pair(void *argument, const char *section, const char *name, const char *value)
{
    struct parse *parse = argument;
    struct phrase title = phrase_of("%s", section);
    parse->failed = !store(parse, trim(title.text), name, value);
    return !parse->failed;
}

bool config_parse(char *text, const char *name, struct config *config, struct error *error)
{
    struct parse parse = {.config = config, .lines = lines_of(text), .error = error};
    int bad = ini_parse_stream(next_line, &parse, take_pair, &parse);
    if (parse.failed)
        return fail_at(error, name, parse.lines.number);
    if (bad)
        return fail_usage(error, "%s: a line is neither [NAME] nor KEY = VALUE", name);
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
