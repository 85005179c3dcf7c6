#include "session/inside.h"

#include <stdlib.h>
#include <string.h>

/* With these, a request that cannot succeed fails within 10 s. */
#define ANSWER_WAIT MS(2500)
#define PATIENCE SECONDS(7)
#define HASTY_PATIENCE MS(1500)
/* The projector closes after 5 s of silence. */
#define NEARLY_CLOSED SECONDS(4)

enum { STOP_TRIES = 12 };

struct waiter {
    struct task *task;
    bool poll;
    struct waiter *next;
};

struct session *session_new(struct loop *loop, const struct session_options *options)
{
    struct session *session = allocate(sizeof *session);
    session->loop = loop;
    session->options = *options;
    session->link = LINK_CLOSED;
    session->answer_wait = options->timeout ? options->timeout : ANSWER_WAIT;
    session->patience = options->timeout ? options->timeout : PATIENCE;
    return session;
}

void session_free(struct session *session)
{
    link_close(&session->link);
    free(session);
}

const struct session_status *session_status(const struct session *session)
{
    return &session->status;
}

const struct target *session_target(const struct session *session)
{
    return &session->options.target;
}

bool session_is_lost(const struct session *session)
{
    return session->status.health != HEALTH_NEW && session->status.health != HEALTH_UP;
}

void session_set_password(struct session *session, const char *password)
{
    snprintf(session->password, sizeof session->password, "%s", password);
    session->refused_forms = 0;
    session->status.password_form =
        session->options.sha256_first ? PASSWORD_SHA256 : PASSWORD_PLAIN;
    if (session->status.health == HEALTH_LOCKED)
        session->status.health = HEALTH_NEW;
}

void session_set_hasty(struct session *session, bool hasty)
{
    session->hasty = hasty;
}

static bool may_go(const struct session *session, const struct waiter *me)
{
    for (const struct waiter *other = session->waiters; me->poll && other; other = other->next)
        if (!other->poll)
            return false;
    return !session->taken;
}

static void wake_waiters(struct session *session)
{
    for (struct waiter *waiter = session->waiters; waiter; waiter = waiter->next)
        task_poke(waiter->task);
}

static bool take_turn(struct session *session, bool poll, struct error *error)
{
    struct waiter me = {loop_task(session->loop), poll, session->waiters};
    session->waiters = &me;
    while (!task_cancelled(session->loop) && !may_go(session, &me))
        task_wait(session->loop, -1, IO_READ, NEVER);
    struct waiter **at = &session->waiters;
    while (*at != &me)
        at = &(*at)->next;
    *at = me.next;
    if (task_cancelled(session->loop)) {
        wake_waiters(session);
        return fail_cancelled(error);
    }
    session->taken = true;
    session->status.polling = poll;
    session->dial_until = loop_now(session->loop) + session->patience;
    return true;
}

static void end_turn(struct session *session)
{
    session->taken = false;
    wake_waiters(session);
}

static void set_health(struct session *session, enum health health, const struct error *trouble)
{
    struct session_status *status = &session->status;
    if (status->health == health && health == HEALTH_UP)
        return;
    if (health == HEALTH_UP) {
        status->recoveries++;
        status->health = health;
        wire_note(session, "link is up");
        return;
    }
    if (status->health != HEALTH_LOCKED)
        status->health = health;
    status->trouble = *trouble;
    status->capacity = CAPACITY_UNKNOWN; /* what comes back may be another projector */
    session->motor.due = session->motor.stop.length > 0;
    wire_note(session, "link is %s", health == HEALTH_SILENT ? "silent" : "down");
}

static bool ensure_open(struct session *session, struct error *error)
{
    if (session->status.health == HEALTH_LOCKED) {
        *error = session->status.trouble;
        return false;
    }
    if (session->link.fd >= 0 && session->status.capacity == CAPACITY_ONE && session->sent)
        wire_close(session);
    bool closes_early = session->answered == 1 && session->status.capacity == CAPACITY_UNKNOWN &&
                        loop_now(session->loop) - session->last_traffic < SECONDS(1);
    if (session->link.fd >= 0 && !wire_drain(session) && closes_early &&
        session->options.target.greets)
        session->status.capacity = CAPACITY_ONE;
    if (session->link.fd >= 0 || dial(session, session->dial_until, error))
        return true;
    if (error->status != STATUS_CANCELLED)
        set_health(session, HEALTH_DOWN, error);
    return false;
}

/* Whether a harmless enquiry has to go first, to see that the request will not be wasted. */
static bool needs_scout(const struct session *session, const struct request *request)
{
    /* On a wire just opened, a late answer to another program may share our two letters. */
    if (!session->options.target.greets)
        return !session->answered && request->expect != EXPECT_ACK &&
               request->frame.length > FRAME_MIN;
    return request->expect == EXPECT_ACK && session->sent > 0 &&
           (session->status.capacity != CAPACITY_MANY ||
            loop_now(session->loop) - session->last_traffic > NEARLY_CLOSED);
}

static enum result send_stop(struct session *session, usec deadline)
{
    const struct request stop = {.frame = session->motor.stop, .brief = true};
    struct answer answer;
    /* It cannot wait to get in step, but an ack out of step proves nothing, so it goes again. */
    bool trusted = !session->out_of_step;
    enum result result = exchange_run(session, &stop, &answer, deadline);
    if (result == RESULT_ANSWERED && !trusted)
        return exchange_get_in_step(session, deadline);
    /* A projector that has gone to standby ignores it for ever, and must not be cut off by that. */
    if (result == RESULT_IGNORED && ++session->motor.ignored < STOP_TRIES)
        return RESULT_ANSWERED;
    if (result == RESULT_ANSWERED || result == RESULT_IGNORED)
        memset(&session->motor, 0, sizeof session->motor);
    return result;
}

static bool fail_unanswered(struct session *session, enum result result, struct error *error)
{
    const struct target *target = &session->options.target;
    if (result == RESULT_CANCELLED)
        return fail_cancelled(error);
    if (result == RESULT_IGNORED)
        return fail(error, STATUS_SILENT, "no answer");
    if (result == RESULT_BROKEN)
        return fail(error, STATUS_SILENT, "the link to %s broke before the answer",
                    target->label.text);
    error_set(error, STATUS_SILENT, "no answer from %s: %s Try \"dila doctor\".",
              target->label.text,
              target->greets ? "it accepts the connection, and then says nothing."
                             : "is it plugged in, and the cable a null-modem one?");
    set_health(session, HEALTH_SILENT, error);
    return false;
}

/* Gets a connection that is in step, with no motor to stop. `request` may be NULL. */
static bool prepare(struct session *session, const struct request *request, usec deadline,
                    struct error *error)
{
    const struct request scout = {frame_build(HEADER_ENQUIRY, "PW", NULL), .expect = EXPECT_REPLY};
    for (unsigned breaks = 0; request || session->motor.due;) {
        struct answer answer;
        enum result result;
        if (!ensure_open(session, error))
            return false;
        if (session->motor.due)
            result = send_stop(session, deadline);
        else if (session->out_of_step)
            result = exchange_get_in_step(session, deadline);
        else if (request && needs_scout(session, request))
            result = exchange_run(session, &scout, &answer, deadline);
        else
            break;
        if (result == RESULT_ANSWERED)
            continue;
        /* One break is always forgiven: it is how a connection for a single command shows. */
        bool in_time = loop_now(session->loop) < session->dial_until;
        bool first_break = result == RESULT_BROKEN && ++breaks == 1;
        bool may_pass = result == RESULT_BROKEN || result == RESULT_SILENT;
        if (!first_break && !(may_pass && in_time))
            return fail_unanswered(session, result, error);
        if (breaks > 1)
            task_sleep(session->loop, MS(250));
    }
    return true;
}

static bool attempt(struct session *session, const struct request *request, struct answer *answer,
                    usec deadline, struct error *error)
{
    for (unsigned tries = 1;; tries++) {
        if (!prepare(session, request, deadline, error))
            return false;
        enum capacity before = session->status.capacity;
        enum result result = exchange_run(session, request, answer, deadline);
        if (result == RESULT_ANSWERED) {
            set_health(session, HEALTH_UP, NULL);
            return true;
        }
        answer->broke = result == RESULT_BROKEN;
        bool learned = before != session->status.capacity,
             in_time = loop_now(session->loop) < deadline;
        bool worth_it = result == RESULT_BROKEN
                            ? in_time || learned
                            : in_time && tries == 1 && !request->brief && !request->poll;
        if (request->expect == EXPECT_ACK || result == RESULT_CANCELLED || !worth_it) {
            fail_unanswered(session, result, error);
            if (result == RESULT_BROKEN && request->expect != EXPECT_ACK)
                set_health(session, HEALTH_DOWN, error);
            return false;
        }
        if (result == RESULT_SILENT) /* so that it stands if the next try runs out of time */
            fail_unanswered(session, result, error);
        if (result == RESULT_BROKEN && tries > 1)
            task_sleep(session->loop, MS(250));
    }
}

static bool fail_unsent(const struct session *session, struct error *error)
{
    *error = session->status.trouble;
    error_prefix(error, "not sent: ");
    return false;
}

bool session_exchange(struct session *session, const struct request *request, struct answer *answer,
                      struct error *error)
{
    bool hasty = session->hasty && !request->poll;
    answer->sent = answer->broke = false;
    if (hasty && session_is_lost(session))
        return fail_unsent(session, error);
    if (!take_turn(session, request->poll, error))
        return false;
    if (hasty && session_is_lost(session)) {
        end_turn(session);
        return fail_unsent(session, error);
    }
    if (request->stop && session_motor_runs(session)) /* one motor at a time */
        session->motor.due = true;
    usec now = loop_now(session->loop);
    if (hasty || request->poll)
        session->dial_until = LESSER(session->dial_until, now + HASTY_PATIENCE);
    bool done = attempt(session, request, answer, now + session->patience, error);
    end_turn(session);
    return done;
}

bool session_connect(struct session *session, struct error *error)
{
    if (!take_turn(session, false, error))
        return false;
    bool open = ensure_open(session, error);
    end_turn(session);
    return open;
}

void session_release(struct session *session)
{
    if (session->taken || session->link.fd < 0 || !session->options.target.greets ||
        session_motor_runs(session))
        return;
    wire_note(session, "let go of the connection");
    wire_close(session);
}

bool session_motor_runs(const struct session *session)
{
    return session->motor.stop.length > 0;
}

bool session_watch_motor(struct session *session, usec deadline)
{
    /* Where each command has a connection of its own, a close is no accident. */
    if (session->status.capacity == CAPACITY_ONE && !session->taken)
        wire_close(session);
    if (task_wait(session->loop, session->taken ? -1 : session->link.fd, IO_READ, deadline) &&
        !session->taken && session->link.fd >= 0)
        wire_drain(session);
    return session_motor_runs(session) && !session->motor.due;
}

bool session_stop_motor(struct session *session, struct error *error)
{
    if (!session_motor_runs(session))
        return true;
    session->motor.due = true; /* whoever has the link next sends it first */
    task_shield(session->loop);
    take_turn(session, false, error);
    session->motor.due = session_motor_runs(session);
    bool stopped = prepare(session, NULL, loop_now(session->loop) + session->patience, error);
    end_turn(session);
    task_unshield(session->loop);
    if (!stopped)
        error_prefix(error, "the lens motor may still be running: ");
    return stopped;
}
