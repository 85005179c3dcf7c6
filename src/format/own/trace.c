#include "format/own/trace.h"

#include "base/number.h"
#include "format/textfile.h"
#include "protocol/notation.h"

#include <stdlib.h>
#include <string.h>

static bool parse_line(char *line, struct trace *trace, struct error *error)
{
    double seconds;
    struct bytes bytes = {0};
    bool timed = number_real(line_word(&line), &seconds) && seconds >= 0 && seconds < 1e9;
    const char *mark = line_word(&line);
    if (!timed || strlen(mark) != 1 || !strchr("<>!*", *mark))
        return fail_usage(error, "a trace line is a time in seconds, one of > < ! *, and hex");
    if (*mark == '*')
        return true;
    if (*mark != TRACE_CLOSED && !notation_read(line, &bytes, error))
        return false;
    trace->events = grow(trace->events, trace->count, sizeof *trace->events);
    trace->events[trace->count++] = (struct trace_event){
        .at = (usec)(seconds * 1e6),
        .kind = (enum trace_kind)mark[0],
        .data = memcpy(allocate(bytes.length), bytes.data, bytes.length),
        .length = bytes.length,
    };
    return true;
}

bool trace_parse(char *text, const char *name, struct trace *trace, struct error *error)
{
    struct lines lines = lines_of(text);
    for (char *line; (line = lines_next(&lines));) {
        if (starts_with(line, "# dila-trace ") && strcmp(line, TRACE_HEADER) != 0)
            return fail_usage(error, "%s is in a later trace format; it needs a newer dila", name);
        /* A trace on standard error has dila's own messages between its lines. */
        line = line_uncommented(line);
        if (*line && !starts_with(line, "dila: ") && !parse_line(line, trace, error))
            return fail_at(error, name, lines.number);
    }
    return trace->count || fail_usage(error, "%s has no frames", name);
}

void trace_free(struct trace *trace)
{
    for (size_t i = 0; i < trace->count; i++)
        free(trace->events[i].data);
    free(trace->events);
    *trace = (struct trace){0};
}
