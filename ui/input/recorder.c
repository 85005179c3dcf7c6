#include "ui/input/recorder.h"

#include "base/names.h"
#include "base/portable.h"
#include "format/store.h"
#include "format/textfile.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool recorder_start(struct recorder *recorder, const char *path, const struct identity *identity,
                    struct error *error)
{
    char *own = path ? duplicate(path) : store_dated_path("recording", ".dila", error);
    if (!own)
        return false;
    FILE *file = portable_open(own, path ? "wx" : "w");
    if (!file) {
        error_set(error, STATUS_USAGE, "cannot record to %s: %s", own, strerror(errno));
        free(own);
        return false;
    }
    recorder_free(recorder);
    *recorder = (struct recorder){.file = file, .path = own};
    fprintf(file, "#!/usr/bin/env -S dila run\n# Recorded on a %s.\n",
            identity_label(identity).text);
    fflush(file);
    return true;
}

/* The setting that a command works on, or NULL. */
static const struct setting *subject_of(const char *command)
{
    struct phrase words = phrase_of("%s", command);
    char *rest = words.text;
    const char *verb = line_word(&rest), *name = line_word(&rest), *suffix;
    const struct key *key = name_equal(verb, "press") ? key_find(name, NULL) : NULL;
    if (name_equal(verb, "calibrate") || (name_equal(verb, "curve") && name_equal(name, "put")))
        return setting_named("gamma-table-red");
    return key ? key_setting(key, &suffix) : setting_find(name, NULL);
}

/* False if it was fixed already. A new value leaves the selectors under it open again. */
static bool fix(struct recorder *recorder, const struct setting *selector, bool anew)
{
    size_t kept = 0;
    bool was_fixed = false;
    for (size_t i = 0; i < recorder->fixed_count; i++) {
        was_fixed = was_fixed || recorder->fixed[i] == selector;
        if (!anew || !setting_depends_on(recorder->fixed[i], selector))
            recorder->fixed[kept++] = recorder->fixed[i];
    }
    if (!was_fixed && kept < COUNT_OF(recorder->fixed))
        recorder->fixed[kept++] = selector;
    recorder->fixed_count = kept;
    return !was_fixed;
}

/* A replay has to start where the recording did. It moves no lens for that, and only checks. */
static void write_place(struct recorder *recorder, const struct projector *projector,
                        const char *command)
{
    const struct setting *setting = subject_of(command), *chain[PLACE_DEPTH];
    const size_t depth = setting ? place_selectors(setting, &projector->identity, chain) : 0;
    for (size_t i = 0; i < depth; i++) {
        const struct reading *reading = projector_reading(projector, chain[i]);
        if (reading->certainty != VALUE_UNKNOWN &&
            value_choice(&reading->value, &projector->identity) && fix(recorder, chain[i], false))
            fprintf(recorder->file, "%s %s %s  # where it was recorded\n",
                    setting_has(chain[i], TRAIT_INSTALLATION) ? "expect" : "set",
                    setting_stored_name(chain[i]),
                    value_text(&reading->value, &projector->identity).text);
    }
    if (setting && setting->is_selector && !starts_with(command, "expect"))
        fix(recorder, setting, true);
}

bool recorder_add(struct recorder *recorder, const struct projector *projector, const char *command,
                  struct error *error)
{
    if (!recorder->file)
        return true;
    if (recorder->warming && !starts_with(command, "wait power"))
        fputs("wait power on\n", recorder->file);
    recorder->warming =
        strcmp(command, "set power on") == 0 || strcmp(command, "press power-on") == 0;
    write_place(recorder, projector, command);
    recorder->count++;
    if (fprintf(recorder->file, "%s\n", command) > 0 && fflush(recorder->file) == 0)
        return true;
    error_set(error, STATUS_USAGE, "recording stopped: cannot write %s: %s", recorder->path,
              strerror(errno));
    recorder_stop(recorder);
    return false;
}

void recorder_stop(struct recorder *recorder)
{
    if (recorder->file)
        fclose(recorder->file);
    recorder->file = NULL;
}

void recorder_free(struct recorder *recorder)
{
    recorder_stop(recorder);
    free(recorder->path);
    recorder->path = NULL;
}
