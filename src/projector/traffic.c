#include "projector/traffic.h"

#include "catalog/meaning.h"
#include "protocol/notation.h"

#include <stdlib.h>

static struct phrase meaning(struct traffic_log *log, enum traffic kind, const struct bytes *bytes)
{
    const struct identity *identity = &log->projector->identity;
    if (kind == TRAFFIC_RECEIVED)
        return meaning_of_answer(identity, &log->request, bytes);
    if (bytes->length > FRAME_MAX)
        return phrase_of("table data");
    if (!frame_is_null(bytes))
        log->request = *bytes;
    return meaning_of_request(identity, bytes);
}

void traffic_record(void *owner, enum traffic kind, const struct bytes *bytes, const char *note)
{
    struct traffic_log *log = owner;
    if (!log->trace && !log->lines)
        return;
    usec at = loop_now(log->projector->loop) - log->start;
    struct phrase words = bytes ? meaning(log, kind, bytes) : phrase_of("%s", note);
    struct text hex = {0};
    if (bytes)
        notation_write(&hex, NOTATION_HEX, bytes);
    if (log->trace) {
        fprintf(log->trace, "%9.3f %c %-32s # %s\n", in_seconds(at), kind, text_string(&hex),
                words.text);
        fflush(log->trace);
    }
    if (log->lines) {
        struct traffic_line *line = &log->lines[log->count++ % TRAFFIC_KEPT];
        *line = (struct traffic_line){.at = at,
                                      .kind = kind,
                                      .polled = session_status(log->projector->session)->polling,
                                      .is_operation = kind == TRAFFIC_SENT && bytes &&
                                                      bytes->length > FRAME_MIN &&
                                                      bytes->data[0] == HEADER_OPERATION};
        snprintf(line->hex, sizeof line->hex, "%.47s", text_string(&hex));
        snprintf(line->meaning, sizeof line->meaning, "%.79s", words.text);
        task_poke(log->watcher);
    }
    text_free(&hex);
}

void traffic_keep(struct traffic_log *log)
{
    log->lines = allocate(TRAFFIC_KEPT * sizeof *log->lines);
}

void traffic_watch(struct traffic_log *log, struct task *watcher)
{
    log->watcher = watcher;
}

const struct traffic_line *traffic_line(const struct traffic_log *log, size_t age)
{
    return age < LESSER(log->count, TRAFFIC_KEPT)
               ? &log->lines[(log->count - 1 - age) % TRAFFIC_KEPT]
               : NULL;
}

void traffic_release(struct traffic_log *log)
{
    free(log->lines);
}
