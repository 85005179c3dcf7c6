#include "session/inside.h"

static usec from_now(const struct session *session, usec duration)
{
    return loop_now(session->loop) + duration;
}

/* A few measured round trips. */
static usec brief_wait(const struct session *session)
{
    usec trip = session->status.round_trip;
    if (!trip)
        return session->answer_wait;
    /* With one command to a connection, no null command can catch an answer that is just late. */
    usec wait = session->status.capacity == CAPACITY_ONE ? GREATER(6 * trip, MS(250))
                                                         : GREATER(3 * trip, MS(40));
    return LESSER(wait, session->answer_wait);
}

static bool send_null(struct session *session)
{
    struct bytes null = frame_null();
    session->nulls_owed = LESSER(session->nulls_owed + 1, 4);
    return wire_send(session, &null);
}

static enum result result_of(enum heard heard)
{
    static const enum result results[] = {
        [HEARD_ANSWER] = RESULT_ANSWERED,  [HEARD_NULL_ACK] = RESULT_IGNORED,
        [HEARD_NOTHING] = RESULT_SILENT,   [HEARD_CLOSE] = RESULT_BROKEN,
        [HEARD_CANCEL] = RESULT_CANCELLED,
    };
    return results[heard];
}

enum result exchange_get_in_step(struct session *session, usec deadline)
{
    struct collector collector = {0};
    enum heard heard;
    if (session->abandoned.until > loop_now(session->loop)) {
        collector_start(&collector, &session->abandoned.frame, EXPECT_ACK, 0);
        heard = wire_listen(session, &collector, GOAL_ANSWER, session->abandoned.until);
        if (heard == HEARD_CLOSE || heard == HEARD_CANCEL)
            return result_of(heard);
        session->abandoned.until = 0;
        deadline = NEVER;
    }
    if (!send_null(session))
        return RESULT_BROKEN;
    usec until = LESSER(from_now(session, session->answer_wait),
                        GREATER(deadline, from_now(session, brief_wait(session))));
    heard = wire_listen(session, &collector, GOAL_NULL_ACK, until);
    if (heard == HEARD_NOTHING && session->options.target.greets) {
        wire_close(session);
        return RESULT_BROKEN;
    }
    if (heard != HEARD_NULL_ACK)
        return result_of(heard);
    /* That may have been an older null's ack, with the others right behind it. */
    while (session->nulls_owed && heard == HEARD_NULL_ACK)
        heard =
            wire_listen(session, &collector, GOAL_NULL_ACK, from_now(session, brief_wait(session)));
    if (heard == HEARD_CLOSE || heard == HEARD_CANCEL)
        return result_of(heard);
    session->nulls_owed = 0;
    session->out_of_step = false;
    return RESULT_ANSWERED;
}

/* Whether this is the request that will show how many commands a connection takes. */
static bool is_trial(const struct session *session)
{
    return session->options.target.greets && session->status.capacity == CAPACITY_UNKNOWN &&
           session->answered > 0;
}

static bool is_always_answered(const struct request *request)
{
    return frame_is_null(&request->frame) ||
           (request->expect == EXPECT_REPLY &&
            (frame_has_code(&request->frame, "PW") || frame_has_code(&request->frame, "MD")));
}

/* After a timeout. Acks name only two letters, so a late PMCN reply would pass for PMBR's. The
 * projector works in order: what comes before the ack of a null is ours, and nothing after it is.
 */
static enum result catch_up(struct session *session, const struct request *request,
                            struct collector *collector, usec deadline)
{
    bool greets = session->options.target.greets, trial = is_trial(session);
    bool was_acked = collector->acked;
    session->out_of_step = true;
    wire_note(session, "no answer");
    /* A null would be taken for table data, in either direction. */
    if (session->status.capacity == CAPACITY_ONE || request->table ||
        (was_acked && request->expect == EXPECT_TABLE) || loop_now(session->loop) >= deadline) {
        if (greets)
            wire_close(session);
        return is_always_answered(request) ? RESULT_SILENT : RESULT_IGNORED;
    }
    if (!send_null(session))
        return RESULT_BROKEN;
    usec wait = trial ? GREATER(brief_wait(session), SECONDS(1)) : session->answer_wait;
    enum heard heard = wire_listen(session, collector, GOAL_ANSWER | GOAL_NULL_ACK,
                                   LESSER(from_now(session, wait), deadline));
    if (heard == HEARD_NULL_ACK || heard == HEARD_ANSWER)
        session->out_of_step = session->nulls_owed > 0;
    if (heard == HEARD_NULL_ACK && greets)
        session->status.capacity = CAPACITY_MANY;
    if (heard != HEARD_NOTHING)
        return result_of(heard);
    if (greets)
        wire_close(session);
    /* A reply can be held back while someone works the menu, and the null is then ignored. */
    if (was_acked || collector->acked)
        return RESULT_IGNORED;
    return trial ? RESULT_BROKEN : RESULT_SILENT;
}

/* For a peer that repeats old answers: the last one before the ack of a null is the true one. */
static enum result confirm(struct session *session, struct collector *collector)
{
    session->out_of_step = true;
    if (!send_null(session))
        return RESULT_BROKEN;
    enum heard heard =
        wire_listen(session, collector, GOAL_NULL_ACK, from_now(session, session->answer_wait));
    if (heard != HEARD_NULL_ACK)
        return heard == HEARD_CANCEL ? RESULT_CANCELLED : RESULT_BROKEN;
    session->out_of_step = session->nulls_owed > 0;
    return RESULT_ANSWERED;
}

static enum heard write_table(struct session *session, const struct request *request,
                              struct collector *collector, bool *sent)
{
    /* Stopping half-way would leave the projector taking whatever comes next for the table. */
    task_shield(session->loop);
    enum heard heard =
        wire_listen(session, collector, GOAL_ANSWER, from_now(session, session->answer_wait));
    *sent = heard == HEARD_ANSWER;
    if (*sent && !wire_send(session, request->table))
        heard = HEARD_CLOSE;
    task_unshield(session->loop);
    if (heard != HEARD_ANSWER)
        return heard;
    collector_start(collector, &request->frame, EXPECT_ACK, 0);
    return wire_listen(session, collector, GOAL_ANSWER,
                       from_now(session, request->slow + session->answer_wait));
}

static enum heard await(struct session *session, const struct request *request,
                        struct collector *collector)
{
    bool brief = request->brief || (is_trial(session) && request->expect != EXPECT_ACK);
    usec wait = brief ? brief_wait(session) : session->answer_wait + request->slow;
    enum heard heard = wire_listen(session, collector, GOAL_ANSWER, from_now(session, wait));
    bool on_its_way = collector->acked && (request->expect == EXPECT_TABLE || !request->brief);
    if (heard == HEARD_NOTHING && brief && on_its_way)
        heard =
            wire_listen(session, collector, GOAL_ANSWER, from_now(session, session->answer_wait));
    return heard;
}

static void measure(struct session *session, usec sample)
{
    /* Quick to rise and slow to fall: too long a wait costs time, too short a one costs a null. */
    usec *trip = &session->status.round_trip;
    *trip = sample > *trip ? sample : (*trip * 3 + sample) / 4;
}

enum result exchange_run(struct session *session, const struct request *request,
                         struct answer *answer, usec deadline)
{
    if (!task_sleep(session->loop,
                    session->last_traffic + session->options.gap - loop_now(session->loop)))
        return RESULT_CANCELLED;
    bool trial = is_trial(session);
    struct collector collector;
    collector_start(&collector, &request->frame, request->expect, request->table_size);
    usec start = loop_now(session->loop);
    answer->sent = !request->table;
    if (request->stop)
        session->motor.stop = *request->stop;

    enum heard heard = HEARD_CLOSE;
    if (wire_send(session, &request->frame))
        heard = request->table ? write_table(session, request, &collector, &answer->sent)
                               : await(session, request, &collector);
    enum result result = heard == HEARD_NOTHING
                             ? catch_up(session, request, &collector, deadline + request->slow)
                             : result_of(heard);
    answer->took = loop_now(session->loop) - start;
    if (heard == HEARD_ANSWER && session->wary && request->expect == EXPECT_REPLY &&
        session->status.capacity != CAPACITY_ONE && !is_always_answered(request))
        result = confirm(session, &collector);

    if (result == RESULT_CANCELLED || (result == RESULT_BROKEN && !session->options.target.greets))
        session->out_of_step = true;
    if (result == RESULT_CANCELLED && request->slow) {
        session->abandoned.frame = request->frame;
        session->abandoned.until = start + request->slow;
    }
    if (trial && (result == RESULT_ANSWERED || result == RESULT_BROKEN))
        session->status.capacity = result == RESULT_ANSWERED ? CAPACITY_MANY : CAPACITY_ONE;
    if (result != RESULT_ANSWERED)
        return result;
    session->answered++;
    if (request->expect == EXPECT_REPLY)
        measure(session, answer->took);
    answer->data = collector.data;
    answer->reply = collector.reply;
    return result;
}
