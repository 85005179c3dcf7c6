#include "ui/input/recorder.h"

#include "base/portable.h"
#include "format/store.h"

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

bool recorder_add(struct recorder *recorder, const char *command, struct error *error)
{
    if (!recorder->file)
        return true;
    if (recorder->warming && !starts_with(command, "wait power"))
        fputs("wait power on\n", recorder->file);
    recorder->warming =
        strcmp(command, "set power on") == 0 || strcmp(command, "press power-on") == 0;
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
