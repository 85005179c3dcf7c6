/* Gives each frame its time and meaning, for the trace and for the Log panel. */
#ifndef DILA_PROJECTOR_TRAFFIC_H
#define DILA_PROJECTOR_TRAFFIC_H

#include "projector/projector.h"

enum { TRAFFIC_KEPT = 2048 };

struct traffic_line {
    usec at; /* since the start */
    enum traffic kind;
    bool polled, is_operation;
    char hex[48];
    char meaning[80];
};

struct traffic_log {
    const struct projector *projector;
    usec start;
    FILE *trace;                /* borrowed; may be NULL */
    struct traffic_line *lines; /* a ring of TRAFFIC_KEPT, or NULL */
    size_t count;               /* lines ever kept */
    struct task *watcher;
    struct bytes request;
};

/* A traffic_fn whose owner is a traffic_log. */
void traffic_record(void *owner, enum traffic kind, const struct bytes *bytes, const char *note);
/* Starts keeping the latest lines. */
void traffic_keep(struct traffic_log *log);
/* `watcher` is poked on each line from now on; it may be NULL. */
void traffic_watch(struct traffic_log *log, struct task *watcher);
/* `age` 0 is the newest. NULL past the oldest. */
const struct traffic_line *traffic_line(const struct traffic_log *log, size_t age);
void traffic_release(struct traffic_log *log);

#endif
