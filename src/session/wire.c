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

bool wire_is_connection(const struct session *session)
{
    return session->status.through_dila || session->options.target.greets;
}

void wire_close(struct session *session)
{
    link_close(&session->link);
    session->input_at = session->input_length = session->answered = session->sent = 0;
    /* Only a LAN connection takes its late answers with it. A wire keeps them. */
    if (wire_is_connection(session)) {
        session->ledger = (struct ledger){0};
        session->table_begun = false;
        session->busy_until = session->reply_held_until = 0;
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
        const usec cut = session->motor.cuts_in_at && !session->must_not_be_cut &&
                                 session->status.stage == STAGE_READY
                             ? session->motor.cuts_in_at
                             : NEVER;
        /* A poke may be for a stop, and is otherwise left for whoever it is meant for. */
        if ((session_motor_runs(session) ? task_wait : task_wait_io)(
                session->loop, session->link.fd, IO_READ, LESSER(deadline, cut))) {
            if (!refill(session))
                return HEARD_CLOSE;
        } else if (task_cancelled(session->loop)) {
            return HEARD_CANCEL;
        } else if (loop_now(session->loop) >= LESSER(deadline, cut)) {
            return cut <= deadline ? HEARD_STOP_DUE : HEARD_NOTHING;
        }
    }
    *byte = session->input[session->input_at++];
    return HEARD_ANSWER;
}

/* Gives the goal that `byte` meets, or 0. `pieces` counts, so that a flood cannot fill a trace. */
static unsigned take(struct session *session, struct collector *collector, uint8_t byte,
                     size_t *pieces)
{
    /* Only as the very last bytes, since a table may hold anything. */
    session->handed_back = session->status.through_dila &&
                           greeting_feed(&session->farewell, byte) == GREETING_BUSY &&
                           !collector->in_bare_bytes;
    bool was_answered = collector->answered;
    unsigned echoes = session->ledger.echoes;
    enum piece piece = collector_feed(collector, byte);
    if (piece == PIECE_NONE)
        return 0;
    if (++*pieces <= 16)
        report(session, TRAFFIC_RECEIVED, &collector->piece, NULL);
    if (piece != PIECE_STRAY) {
        session->repeats_old_answers = session->repeats_old_answers || was_answered;
        if (piece != PIECE_ANSWER || was_answered)
            return 0;
        ledger_answered(&session->ledger);
        return GOAL_ANSWER;
    }
    switch (ledger_heard(&session->ledger, &collector->piece)) {
    case BOOKED_MARKER:
        session->table_begun = false;
        session->busy_until = 0;
        return GOAL_MARKER;
    case BOOKED_NOTHING:
        session->repeats_old_answers = true;
        return 0;
    default:
        return session->ledger.echoes < echoes ? GOAL_ECHO : 0;
    }
}

enum heard wire_listen(struct session *session, struct collector *collector, unsigned goals,
                       usec deadline)
{
    size_t count = 0, pieces = 0;
    enum heard heard;
    uint8_t byte;
    while ((heard = wire_byte(session, deadline, &byte)) == HEARD_ANSWER) {
        count++;
        unsigned met = take(session, collector, byte, &pieces) & goals;
        if (!met)
            continue;
        /* Of two answers that came together, the later one is ours. */
        while (met == GOAL_ANSWER && session->input_at < session->input_length)
            take(session, collector, session->input[session->input_at++], &pieces);
        heard = met == GOAL_ANSWER ? HEARD_ANSWER : HEARD_MARKER;
        break;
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
    if (bytes_equal(bytes, &session->motor.stop))
        session->motor.cuts_in_at = 0;
    session->handed_back = false;
    session->sent++;
    report(session, TRAFFIC_SENT, bytes, NULL);
    if (!written)
        lose(session);
    return written;
}
