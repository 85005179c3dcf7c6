/* Finds in a trace how a real projector answered a frame. */
#ifndef DILA_SIM_REPLAY_H
#define DILA_SIM_REPLAY_H

#include "format/own/trace.h"

struct replay {
    struct trace trace;
    size_t cursor; /* events before it have been played */
};

/* The event in which `frame` was sent, or NULL. Answers follow the trace's order, and an enquiry
 * never looks past an operation that is still to come. */
const struct trace_event *replay_find(struct replay *replay, const struct bytes *frame);
/* The next event of the same exchange, or NULL. */
const struct trace_event *replay_next(const struct replay *replay, const struct trace_event *event);

#endif
