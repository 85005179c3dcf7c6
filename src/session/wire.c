#include "session/inside.h"

static void report(struct session *session, enum traffic kind, const struct bytes *bytes,
                   const char *note)
{
    if (session->options.traffic)
        session->options.traffic(session->options.owner, kind, bytes, note);
}

void wire_note(struct session *session, const char *format, ...)
{
    struct phrase note;
    va_list args;
    va_start(args, format);
    vsnprintf(note.text, sizeof note.text, format, args);
    va_end(args);
    report(session, TRAFFIC_NOTE, NULL, note.text);
}

void wire_close(struct session *session)
{
    link_close(&session->link);
    session->input_at = session->input_length = session->answered = session->sent = 0;
    /* Only a LAN connection takes its late answers with it. A wire keeps them. */
    if (session->options.target.greets) {
        session->out_of_step = false;
        session->nulls_owed = 0;
        session->abandoned.until = 0;
    }
}

static void lose(struct session *session)
{
    report(session, TRAFFIC_CLOSED, NULL, "closed by the other end");
    wire_close(session);
    session->motor.due = session->motor.due || session->motor.stop.length;
}

/* False if the other end has closed. */
static bool refill(struct session *session)
{
    ssize_t count = link_read(&session->link, session->input, sizeof session->input);
    if (count < 0) {
        lose(session);
        return false;
    }
    session->input_at = 0;
    session->input_length = (size_t)count;
    return true;
}

enum heard wire_byte(struct session *session, usec deadline, uint8_t *byte)
{
    while (session->input_at == session->input_length) {
        if (!task_wait_io(session->loop, session->link.fd, IO_READ, deadline))
            return task_cancelled(session->loop) ? HEARD_CANCEL : HEARD_NOTHING;
        if (!refill(session))
            return HEARD_CLOSE;
    }
    *byte = session->input[session->input_at++];
    return HEARD_ANSWER;
}

/* `strays` counts what was reported, so that a flood cannot fill a trace. */
static enum piece take(struct session *session, struct collector *collector, uint8_t byte,
                       size_t *strays)
{
    bool was_answered = collector->answered;
    enum piece piece = collector_feed(collector, byte);
    if (piece == PIECE_NONE)
        return piece;
    if (++*strays <= 16)
        report(session, TRAFFIC_RECEIVED, &collector->piece, NULL);
    if (piece == PIECE_NULL_ACK && session->nulls_owed)
        session->nulls_owed--;
    if ((piece == PIECE_STRAY || was_answered) && piece != PIECE_NULL_ACK && !session->out_of_step)
        session->wary = true;
    return piece;
}

enum heard wire_listen(struct session *session, struct collector *collector, unsigned goals,
                       usec deadline)
{
    size_t count = 0, pieces = 0;
    enum heard heard;
    uint8_t byte;
    while ((heard = wire_byte(session, deadline, &byte)) == HEARD_ANSWER) {
        count++;
        bool owed = session->nulls_owed > 0;
        enum piece piece = take(session, collector, byte, &pieces);
        if (piece == PIECE_NULL_ACK && owed && goals & GOAL_NULL_ACK) {
            heard = HEARD_NULL_ACK;
            break;
        }
        if (piece == PIECE_ANSWER && goals & GOAL_ANSWER) {
            /* Of two answers that came together, the later one is ours. */
            while (session->input_at < session->input_length)
                take(session, collector, session->input[session->input_at++], &pieces);
            break;
        }
    }
    if (count && !pieces)
        wire_note(session, "%zu bytes that are no frame", count);
    session->last_traffic = loop_now(session->loop);
    return heard;
}

bool wire_drain(struct session *session)
{
    struct collector nobody = {0};
    size_t pieces = 0;
    for (int reads = 0; reads < 16; reads++) {
        while (session->input_at < session->input_length)
            take(session, &nobody, session->input[session->input_at++], &pieces);
        if (!refill(session))
            return false;
        if (session->input_length == 0)
            break;
    }
    return true;
}

bool wire_send(struct session *session, const struct bytes *bytes)
{
    bool written = link_write(&session->link, session->loop, bytes->data, bytes->length);
    session->sent++;
    report(session, TRAFFIC_SENT, bytes, NULL);
    if (!written)
        lose(session);
    return written;
}
