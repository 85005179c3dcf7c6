/* Writes what a person does as a script, line by line, so that nothing is lost if dila is. */
#ifndef DILA_UI_INPUT_RECORDER_H
#define DILA_UI_INPUT_RECORDER_H

#include "projector/projector.h"

/* Starts zeroed. */
struct recorder {
    FILE *file; /* NULL unless recording */
    char *path; /* of the present or the last recording */
    size_t count;
    const struct setting *fixed[16]; /* selectors whose value a replay is sure to have by now */
    size_t fixed_count;
    bool warming; /* power was switched on, so a replay has to wait before it goes on */
};

/* With no path, it is a new file in the state folder. An existing file is never overwritten. */
bool recorder_start(struct recorder *recorder, const char *path, const struct identity *identity,
                    struct error *error);
/* Does nothing unless recording. A failure ends the recording. */
bool recorder_add(struct recorder *recorder, const struct projector *projector, const char *command,
                  struct error *error);
void recorder_stop(struct recorder *recorder);
void recorder_free(struct recorder *recorder);

#endif
