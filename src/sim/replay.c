#include "sim/replay.h"

#include "protocol/frame.h"

#include <string.h>

static bool is_request(const struct trace_event *event)
{
    return event->kind == TRACE_SENT && event->length <= FRAME_MAX;
}

static bool sends(const struct trace_event *event, const struct bytes *frame)
{
    return is_request(event) && event->length == frame->length &&
           memcmp(event->data, frame->data, frame->length) == 0;
}

static bool changes_state(const uint8_t *frame, size_t length)
{
    return length >= FRAME_MIN && frame[0] == HEADER_OPERATION && frame[FRAME_BODY] != 0;
}

const struct trace_event *replay_find(struct replay *replay, const struct bytes *frame)
{
    const struct trace_event *events = replay->trace.events;
    size_t count = replay->trace.count, i = replay->cursor;
    for (; i < count; i++) {
        if (sends(&events[i], frame)) {
            replay->cursor = i + 1;
            return &events[i];
        }
        if (is_request(&events[i]) && changes_state(events[i].data, events[i].length) &&
            !changes_state(frame->data, frame->length))
            break;
    }
    for (size_t back = replay->cursor; back--;)
        if (sends(&events[back], frame))
            return &events[back];
    for (; i < count; i++)
        if (sends(&events[i], frame))
            return &events[i];
    return NULL;
}

const struct trace_event *replay_next(const struct replay *replay, const struct trace_event *event)
{
    const struct trace_event *next = event + 1;
    if (next == replay->trace.events + replay->trace.count || is_request(next))
        return NULL;
    /* A close long after the answer is the 5 s limit, which the simulator keeps by itself. */
    bool idle = event->kind == TRACE_RECEIVED && next->at - event->at > SECONDS(1);
    return next->kind == TRACE_CLOSED && idle ? NULL : next;
}
