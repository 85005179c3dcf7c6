#include "session/inside.h"

#define MARKER_PAUSE MS(500)
/* A projector that awaits a table takes markers for its bytes. They must never add up to one. */
#define MARKER_PAUSE_IN_TABLE SECONDS(2)
/* After this, a LAN connection is taken to be dead. One enquiry has been seen to take 4 s. */
#define CONNECTION_SILENCE SECONDS(5)
#define HELD_REPLY_LIFE SECONDS(60)

static usec from_now(const struct session *session, usec duration)
{
    return loop_now(session->loop) + duration;
}

static bool is_always_answered(const struct request *request)
{
    return marker_like(&request->frame) && request->frame.length == FRAME_MIN;
}

static bool has_bare_answer(const struct request *request)
{
    return request->expect == EXPECT_NAME || request->expect == EXPECT_TABLE;
}

/* Sends markers until one of `goals` is met. */
static enum heard chase(struct session *session, struct collector *collector, unsigned goals,
                        usec until)
{
    enum heard heard;
    do {
        struct bytes marker = marker_frame(ledger_next_marker(&session->ledger));
        usec pause = session->table_begun ? MARKER_PAUSE_IN_TABLE
                     : session->motor.due ? MARKER_PAUSE / 2
                                          : MARKER_PAUSE;
        pause = GREATER(pause, pace_short_wait(session));
        session->echoes_awaited = false;
        if (!wire_send(session, &marker))
            return HEARD_CLOSE;
        heard = wire_listen(session, collector, goals, LESSER(until, from_now(session, pause)));
        if (heard == HEARD_NOTHING && !session->status.polling)
            session_note_waiting(session, session->turn_began);
    } while (heard == HEARD_NOTHING && loop_now(session->loop) < until);
    return heard;
}

/* When to give up on the link as it is: `deadline`, or on LAN sooner, to try a new connection. */
static usec last_moment(const struct session *session, usec start, usec deadline)
{
    usec limit = wire_is_connection(session)
                     ? start + GREATER(CONNECTION_SILENCE, session->options.timeout)
                     : NEVER;
    return GREATER(LESSER(deadline, limit),
                   from_now(session, LESSER(pace_short_wait(session), SECONDS(1))));
}

static enum result result_of(struct session *session, enum heard heard)
{
    static const enum result results[] = {
        [HEARD_ANSWER] = RESULT_ANSWERED,  [HEARD_MARKER] = RESULT_IGNORED,
        [HEARD_NOTHING] = RESULT_SILENT,   [HEARD_CLOSE] = RESULT_BROKEN,
        [HEARD_CANCEL] = RESULT_CANCELLED, [HEARD_STOP_DUE] = RESULT_STOP_DUE};
    if (heard == HEARD_NOTHING && wire_is_connection(session))
        wire_close(session);
    return results[heard];
}

/* Spare markers that are still queued would hold up the next request, or be in its way. */
static enum heard await_echoes(struct session *session)
{
    struct collector nobody = {0};
    enum heard heard = HEARD_MARKER;
    while (session->ledger.echoes && heard == HEARD_MARKER)
        heard =
            wire_listen(session, &nobody, GOAL_ECHO, from_now(session, pace_short_wait(session)));
    session->echoes_awaited = true;
    return heard == HEARD_NOTHING ? HEARD_MARKER : heard;
}

enum result exchange_settle(struct session *session, usec deadline)
{
    struct collector nobody = {0};
    usec start = GREATER(loop_now(session->loop), session->busy_until);
    bool only_echoes =
        !session->ledger.owed && !session->ledger.markers && !session->echoes_awaited;
    if (!only_echoes && wire_is_connection(session) && !session->busy_until &&
        (session->status.capacity != CAPACITY_MANY || session->table_begun)) {
        wire_close(session);
        return RESULT_ANSWERED;
    }
    enum heard heard =
        only_echoes ? await_echoes(session)
                    : chase(session, &nobody, GOAL_MARKER,
                            last_moment(session, start, GREATER(deadline, session->busy_until)));
    return heard == HEARD_MARKER ? RESULT_ANSWERED : result_of(session, heard);
}

/* The first wait, before any marker. */
static usec answer_wait(const struct session *session, const struct request *request)
{
    usec short_wait = pace_short_wait(session), timeout = session->options.timeout;
    if (request->silence_likely || (pace_tests_capacity(session) && request->expect != EXPECT_ACK))
        return short_wait;
    usec wait = session->status.capacity == CAPACITY_ONE ? GREATER(CONNECTION_SILENCE, timeout)
                : request->table || !session->status.round_trip ? FIRST_ANSWER_WAIT
                                                                : SECONDS(1);
    if (session->status.round_trip)
        wait = GREATER(wait, 2 * short_wait);
    return timeout ? LESSER(wait, timeout) : wait;
}

/* The first wait is over, and the request has no answer. */
static enum result follow_up(struct session *session, const struct request *request,
                             struct collector *collector, usec until)
{
    wire_note(session, "no answer");
    if (wire_is_connection(session) &&
        (session->status.capacity == CAPACITY_ONE || session->table_begun)) {
        wire_close(session);
        return is_always_answered(request) ? RESULT_SILENT : RESULT_OVERDUE;
    }
    /* A marker's answer could pass for bare bytes, or a marker for those of our table. */
    bool spoiled = has_bare_answer(request) || session->table_begun, acked = collector->acked;
    if (spoiled)
        collector_start(collector, &request->frame, EXPECT_ACK, 0);
    bool table_begun = session->table_begun;
    enum heard heard = chase(session, collector, GOAL_ANSWER | GOAL_MARKER, until);
    if (spoiled && heard == HEARD_ANSWER) {
        ledger_sent(&session->ledger, &request->frame);
        session->table_begun = table_begun;
        return RESULT_TOO_LATE;
    }
    if (heard == HEARD_MARKER && !spoiled && (acked || collector->acked))
        session->reply_held_until = from_now(session, HELD_REPLY_LIFE);
    if (heard == HEARD_NOTHING && request->give_up_at)
        return RESULT_OVERDUE;
    return result_of(session, heard);
}

/* Where an old answer may come out of turn, the last one before a marker's is the true one. */
static enum result confirm(struct session *session, const struct request *request,
                           struct collector *collector, usec until)
{
    bool doubtful =
        session->repeats_old_answers || loop_now(session->loop) < session->reply_held_until;
    if (!doubtful || request->expect == EXPECT_ACK || request->expect == EXPECT_TABLE ||
        is_always_answered(request) || session->status.capacity == CAPACITY_ONE)
        return RESULT_ANSWERED;
    ledger_sent(&session->ledger, &request->frame);
    enum heard heard = chase(session, collector, GOAL_MARKER, until);
    return heard == HEARD_MARKER ? RESULT_ANSWERED : result_of(session, heard);
}

static enum heard write_table(struct session *session, const struct request *request,
                              struct collector *collector, bool *sent)
{
    /* Stopping half-way would leave the projector taking whatever comes next for the table. */
    task_shield(session->loop);
    session->must_not_be_cut = true;
    enum heard heard = wire_listen(session, collector, GOAL_ANSWER,
                                   from_now(session, answer_wait(session, request)));
    *sent = heard == HEARD_ANSWER;
    session->table_begun = heard == HEARD_NOTHING;
    if (*sent) {
        ledger_sent(&session->ledger, &request->frame);
        if (!wire_send(session, request->table))
            heard = HEARD_CLOSE;
    }
    session->must_not_be_cut = false;
    task_unshield(session->loop);
    if (heard != HEARD_ANSWER)
        return heard;
    collector_start(collector, &request->frame, EXPECT_ACK, 0);
    return wire_listen(session, collector, GOAL_ANSWER,
                       from_now(session, request->slow + answer_wait(session, request)));
}

static enum heard await(struct session *session, const struct request *request,
                        struct collector *collector, usec limit)
{
    usec wait = answer_wait(session, request) + (request->silence_likely ? 0 : request->slow);
    enum heard heard =
        wire_listen(session, collector, GOAL_ANSWER, LESSER(limit, from_now(session, wait)));
    if (heard == HEARD_NOTHING && collector->acked &&
        (has_bare_answer(request) || session->status.capacity != CAPACITY_MANY))
        heard = wire_listen(session, collector, GOAL_ANSWER,
                            LESSER(limit, from_now(session, FIRST_ANSWER_WAIT)));
    return heard;
}

enum result exchange_run(struct session *session, const struct request *request,
                         struct answer *answer, usec deadline)
{
    if (!task_sleep(session->loop,
                    session->last_traffic + session->options.gap - loop_now(session->loop)))
        return RESULT_CANCELLED;
    bool tests_capacity = pace_tests_capacity(session);
    struct collector collector;
    collector_start(&collector, &request->frame, request->expect, request->bare_size);
    usec start = loop_now(session->loop), limit = NEVER;
    if (request->give_up_at)
        limit = GREATER(request->give_up_at, start + pace_short_wait(session));
    answer->sent = !request->table;
    if (request->stop)
        session->motor.stop = *request->stop;

    enum heard heard = HEARD_CLOSE;
    ledger_sent(&session->ledger, &request->frame);
    if (wire_send(session, &request->frame))
        heard = request->table ? write_table(session, request, &collector, &answer->sent)
                               : await(session, request, &collector, limit);
    else /* only the request itself: after a marker that cannot be written, nothing is known */
        session->handed_back = session->status.through_dila;
    usec until = last_moment(session, start + request->slow, deadline + request->slow);
    if (tests_capacity && !collector.acked)
        limit = LESSER(limit, from_now(session, GREATER(pace_short_wait(session), SECONDS(1))));
    enum result result = heard != HEARD_NOTHING ? result_of(session, heard)
                         : loop_now(session->loop) >= limit
                             ? RESULT_OVERDUE
                             : follow_up(session, request, &collector, LESSER(until, limit));
    answer->took = loop_now(session->loop) - start;

    const bool given_up = result == RESULT_CANCELLED || result == RESULT_STOP_DUE;
    if (given_up && request->slow)
        session->busy_until = start + request->slow;
    if (tests_capacity && !given_up && result != RESULT_OVERDUE) {
        bool took_second = result != RESULT_BROKEN && result != RESULT_SILENT;
        pace_judge_capacity(session, took_second);
        if (!took_second)
            return RESULT_BROKEN;
    } else if (result == RESULT_SILENT) {
        session->pace.single_signs = 0; /* it answers no first command either */
    }
    if (result != RESULT_ANSWERED)
        return result;
    session->answered++;
    if (request->expect == EXPECT_REPLY)
        pace_measure(session, answer->took);
    result = confirm(session, request, &collector,
                     last_moment(session, loop_now(session->loop), deadline));
    answer->data = collector.data;
    answer->reply = collector.reply;
    return result;
}
