/* Reads a trace: lines of `SECONDS MARK HEX # meaning`. */
#ifndef DILA_FORMAT_OWN_TRACE_H
#define DILA_FORMAT_OWN_TRACE_H

#include "base/error.h"

#define TRACE_HEADER "# dila-trace 1"

enum trace_kind { TRACE_SENT = '>', TRACE_RECEIVED = '<', TRACE_CLOSED = '!' };

struct trace_event {
    usec at;
    enum trace_kind kind;
    uint8_t *data;
    size_t length;
};

/* Starts zeroed. The owner calls trace_free, also after a failure. */
struct trace {
    struct trace_event *events;
    size_t count;
};

/* Cuts up `text`. */
bool trace_parse(char *text, const char *name, struct trace *trace, struct error *error);
void trace_free(struct trace *trace);

#endif
