#include "session/inside.h"

#include "link/location.h"

#include <stdlib.h>
#include <string.h>

/* With this, a request that cannot succeed fails within 10 s. */
#define PATIENCE SECONDS(7)
#define POLL_PATIENCE SECONDS(5)
#define QUICK_DIAL MS(1500)
#define NOTICEABLE SECONDS(2)
#define RETRY_PAUSE MS(250)
/* The projector closes after 5 s of silence. */
#define NEARLY_CLOSED SECONDS(4)

#define KEEP_ALIVE SECONDS(2)

/* Long enough for most answers that are on their way. */
#define STOP_CUTS_IN MS(120)

enum { HAND_BACKS = 20 };

struct waiter {
    struct task *task;
    enum turn { TURN_OWN, TURN_POLL, TURN_CLIENT } turn;
    struct waiter *next; /* who came before */
};

struct session *session_new(struct loop *loop, const struct session_options *options)
{
    struct session *session = allocate(sizeof *session);
    session->loop = loop;
    session->options = *options;
    session->link = LINK_CLOSED;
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

struct phrase session_link_location(struct session *session)
{
    struct phrase location, behind;
    /* A name is looked up once, but a device may come back under another. */
    if (session->located && session->options.target.kind != LINK_SERIAL)
        return session->location;
    session->located = location_find(session->loop, &session->options.target, &location, &behind);
    session->projector_location = behind;
    return session->location = location;
}

struct phrase session_location(struct session *session)
{
    session_link_location(session);
    return session->projector_location;
}

bool session_is_lost(const struct session *session)
{
    return session->status.health != HEALTH_NEW && session->status.health != HEALTH_UP;
}

struct phrase session_trouble_in_short(const struct session *session)
{
    const struct session_status *status = &session->status;
    if (status->rebuff && status->health == HEALTH_DOWN)
        return phrase_of("another controller %s the link; \"dila serve\" shares it",
                         status->rebuff == REBUFF_BUSY ? "has" : "may have");
    return phrase_of("%.255s", error_shown(&status->trouble).text);
}

void session_set_password(struct session *session, const char *password)
{
    snprintf(session->password, sizeof session->password, "%s", password);
    session->refused_forms = session->unanswered_logins = 0;
    session->status.password_form = session->options.password_form;
    if (session->status.health == HEALTH_LOCKED)
        session->status.health = HEALTH_NEW;
}

const char *session_password(const struct session *session)
{
    return session->password;
}

void session_refuse_when_lost(struct session *session, bool on)
{
    session->refuses_when_lost = on;
}

struct patience session_set_patience(struct session *session, struct patience patience)
{
    struct patience before = session->patience;
    session->patience = patience;
    return before;
}

static usec usual_patience(const struct session *session)
{
    return session->options.timeout ? session->options.timeout : PATIENCE;
}

usec session_patience(const struct session *session)
{
    return GREATER(usual_patience(session), session->patience.least);
}

usec session_wait_for_others(const struct session *session)
{
    return session->refuses_when_lost ? 0 : session_patience(session);
}

usec session_timeout(const struct session *session)
{
    return session->options.timeout;
}

void session_note_waiting(const struct session *session, usec since)
{
    if (session->patience.waiting &&
        loop_now(session->loop) - since >= NOTICEABLE + 2 * session->status.round_trip)
        session->patience.waiting(session->patience.owner);
}

/* In the order of coming, but polls wait while any request of our own does. NULL if nobody may go.
 */
static const struct waiter *next_to_go(const struct session *session)
{
    const struct waiter *first = NULL;
    bool polls_wait = false;
    for (const struct waiter *other = session->waiters; other; other = other->next)
        polls_wait = polls_wait || other->turn == TURN_OWN;
    for (const struct waiter *other = session->waiters; other; other = other->next)
        if (!(polls_wait && other->turn == TURN_POLL))
            first = other;
    return session->taken ? NULL : first;
}

static void wake_next(struct session *session)
{
    const struct waiter *next = next_to_go(session);
    if (next)
        task_poke(next->task);
}

static bool take_turn(struct session *session, enum turn turn, struct error *error)
{
    struct waiter me = {loop_task(session->loop), turn, session->waiters};
    session->waiters = &me;
    while (!task_cancelled(session->loop) && next_to_go(session) != &me) {
        wake_next(session); /* our coming may have put a client before the poll that was woken */
        task_wait(session->loop, -1, IO_READ, NEVER);
    }
    struct waiter **at = &session->waiters;
    while (*at != &me)
        at = &(*at)->next;
    *at = me.next;
    if (task_cancelled(session->loop)) {
        wake_next(session);
        return fail_cancelled(error);
    }
    session->taken = me.task;
    session->status.polling = turn != TURN_OWN;
    session->turn_began = loop_now(session->loop);
    session->dial_until = session->turn_began + session_patience(session);
    return true;
}

static void end_turn(struct session *session)
{
    session->taken = NULL;
    wake_next(session);
}

static void set_health(struct session *session, enum health health, const struct error *trouble)
{
    struct session_status *status = &session->status;
    if (status->health == health && health == HEALTH_UP)
        return;
    if (health == HEALTH_UP) {
        status->recoveries++;
        status->reconnects++;
        status->health = health;
        wire_note(session, "link is up");
        return;
    }
    if (status->health != HEALTH_LOCKED)
        status->health = health;
    status->trouble = *trouble;
    status->capacity = CAPACITY_UNKNOWN; /* what comes back may be another projector */
    session->pace.single_signs = 0;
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
    pace_doubt_capacity(session);
    bool closes_early = pace_tests_capacity(session) &&
                        loop_now(session->loop) - session->last_traffic < SECONDS(1);
    if (session->link.fd >= 0 && !wire_drain(session) && closes_early)
        pace_judge_capacity(session, false);
    if (session->link.fd >= 0 || dial(session, session->dial_until, error))
        return true;
    if (error->status != STATUS_CANCELLED)
        set_health(session, HEALTH_DOWN, error);
    return false;
}

/* Whether a harmless enquiry has to go first, to see that the request will not be wasted. */
static bool needs_enquiry_first(const struct session *session, const struct request *request)
{
    /* On a wire just opened, a late answer to another program may share our two letters. */
    if (!wire_is_connection(session))
        return !session->answered && request->expect != EXPECT_ACK &&
               request->frame.length > FRAME_MIN;
    return request->expect == EXPECT_ACK && session->sent > 0 &&
           (session->status.capacity != CAPACITY_MANY ||
            loop_now(session->loop) - session->last_traffic > NEARLY_CLOSED);
}

static enum result settle_for(struct session *session, const struct bytes *frame, usec deadline)
{
    enum result result = RESULT_ANSWERED;
    while (result == RESULT_ANSWERED && session->link.fd >= 0 &&
           !ledger_is_clear_for(&session->ledger, frame))
        result = exchange_settle(session, deadline);
    return result;
}

/* A projector that has gone to standby ignores the stop for ever, and its motor stands still. */
static bool stop_is_worth_repeating(struct session *session, usec deadline)
{
    const struct request power = {marker_frame(MARKER_POWER), .expect = EXPECT_REPLY};
    struct answer answer;
    if (!session->motor.ignored_since)
        session->motor.ignored_since = loop_now(session->loop);
    if (loop_now(session->loop) - session->motor.ignored_since >= DEAF_SPELL_LIMIT)
        return false;
    return settle_for(session, &power.frame, deadline) != RESULT_ANSWERED || session->link.fd < 0 ||
           exchange_run(session, &power, &answer, deadline) != RESULT_ANSWERED ||
           answer.data.data[0] == '1';
}

static enum result send_stop(struct session *session, usec deadline)
{
    const struct request stop = {.frame = session->motor.stop, .silence_likely = true};
    struct answer answer;
    if (wire_is_connection(session) && session->sent && session->status.capacity != CAPACITY_MANY) {
        wire_close(session); /* it may take no second command, and there is no time to find out */
        return RESULT_ANSWERED;
    }
    /* It cannot wait for the ledger to clear. Its ack then proves nothing, so it goes again. */
    if (!ledger_is_clear_for(&session->ledger, &stop.frame)) {
        ledger_sent(&session->ledger, &stop.frame);
        return wire_send(session, &stop.frame) ? settle_for(session, &stop.frame, deadline)
                                               : RESULT_BROKEN;
    }
    enum result result = exchange_run(session, &stop, &answer, deadline);
    bool ignored = result == RESULT_IGNORED || result == RESULT_OVERDUE;
    if (ignored && stop_is_worth_repeating(session, deadline))
        return RESULT_ANSWERED;
    if (result == RESULT_ANSWERED || ignored)
        memset(&session->motor, 0, sizeof session->motor);
    return result;
}

static enum exchange_result give_up(struct session *session, enum result result,
                                    struct error *error)
{
    const struct target *target = &session->options.target;
    switch (result) {
    case RESULT_CANCELLED:
        error_set(error, STATUS_CANCELLED, "cancelled");
        return EXCHANGE_LOST;
    case RESULT_BROKEN:
        error_set(error, STATUS_SILENT, "the link to %s broke before the answer",
                  target->label.text);
        set_health(session, HEALTH_DOWN, error);
        return EXCHANGE_LOST;
    case RESULT_SILENT:
        error_set(error, STATUS_SILENT, "no answer from %s: %s", target->label.text,
                  session->status.recoveries ? "it has stopped answering"
                  : target->greets           ? "it accepts the connection, and then says nothing"
                                             : "is it plugged in, and the cable a null-modem one?");
        error->doctor_helps = true;
        set_health(session, HEALTH_SILENT, error);
        return EXCHANGE_LOST;
    default:
        error_set(error, STATUS_SILENT, "no answer");
        return EXCHANGE_UNANSWERED;
    }
}

/* Whether a try that ended in `result` is followed by another, after a pause if one is due. */
static bool may_try_again(struct session *session, enum result result, unsigned *breaks,
                          usec deadline)
{
    if (result == RESULT_STOP_DUE)
        return true;
    /* Two breaks are always forgiven: they are how a connection for a single command shows. */
    if (result == RESULT_BROKEN && ++*breaks <= 2)
        return true;
    if (result == RESULT_CANCELLED || loop_now(session->loop) >= deadline)
        return false;
    if (result == RESULT_BROKEN)
        task_sleep(session->loop, RETRY_PAUSE);
    return true;
}

/* Gets a connection with no motor to stop, and a ledger that is clear for `request` (or NULL). */
static enum exchange_result prepare(struct session *session, const struct request *request,
                                    usec deadline, struct error *error)
{
    const struct request power = {marker_frame(MARKER_POWER), .expect = EXPECT_REPLY};
    for (unsigned breaks = 0; request || session->motor.due;) {
        struct answer answer;
        enum result result;
        if (!ensure_open(session, error))
            return EXCHANGE_LOST;
        const struct request *next =
            request && needs_enquiry_first(session, request) ? &power : request;
        if (session->motor.due)
            result = send_stop(session, deadline);
        else if (!ledger_is_clear_for(&session->ledger, &next->frame) ||
                 (session->ledger.echoes && !session->echoes_awaited))
            result = exchange_settle(session, deadline);
        else if (next != request)
            result = exchange_run(session, next, &answer, deadline);
        else
            break;
        bool stop_refused = !request && !session->motor.due;
        if (result != RESULT_ANSWERED &&
            (stop_refused || !may_try_again(session, result, &breaks, deadline)))
            return give_up(session, result, error);
    }
    return EXCHANGE_ANSWERED;
}

static enum exchange_result attempt(struct session *session, const struct request *asked,
                                    struct answer *answer, usec deadline, struct error *error)
{
    struct request request = *asked;
    bool harmless = request.expect != EXPECT_ACK || frame_is_null(&request.frame);
    for (unsigned breaks = 0;;) {
        enum exchange_result ready = prepare(session, &request, deadline, error);
        if (ready != EXCHANGE_ANSWERED)
            return ready;
        if (request.is_still_wanted && !request.is_still_wanted(request.client, &request))
            return give_up(session, RESULT_OVERDUE, error);
        enum result result = exchange_run(session, &request, answer, deadline);
        if (result == RESULT_ANSWERED || result == RESULT_IGNORED)
            set_health(session, HEALTH_UP, NULL);
        if (result == RESULT_ANSWERED && bytes_equal(&request.frame, &session->motor.stop))
            memset(&session->motor, 0, sizeof session->motor);
        if (result == RESULT_ANSWERED)
            return EXCHANGE_ANSWERED;
        if (result == RESULT_BROKEN && session->handed_back && breaks++ < HAND_BACKS) {
            answer->sent = false;
            continue;
        }
        if (request.stop)
            session->motor.due = session_motor_runs(session);
        bool link_failed = result == RESULT_BROKEN || result == RESULT_SILENT;
        /* Whether the link is really gone shows when the caller asks what became of it. */
        if (!harmless &&
            (result == RESULT_BROKEN || (link_failed && loop_now(session->loop) < deadline))) {
            session->silence_began = session->turn_began;
            session->silence_noted = result == RESULT_SILENT ? loop_now(session->loop) : 0;
            result = RESULT_OVERDUE;
        }
        bool worth_it = link_failed || result == RESULT_STOP_DUE || result == RESULT_TOO_LATE ||
                        marker_like(&request.frame);
        if (!harmless || !worth_it || (request.give_up_at && result == RESULT_OVERDUE) ||
            !may_try_again(session, result, &breaks, deadline))
            return give_up(session, result, error);
        request.silence_likely = request.silence_likely && result != RESULT_TOO_LATE;
    }
}

static enum exchange_result refuse(const struct session *session, struct error *error)
{
    *error = session->status.trouble;
    error_prefix(error, "not sent: ");
    return EXCHANGE_LOST;
}

enum exchange_result session_exchange(struct session *session, const struct request *request,
                                      struct answer *answer, struct error *error)
{
    const enum turn turn = request->client ? TURN_CLIENT : request->poll ? TURN_POLL : TURN_OWN;
    bool now_or_never = session->refuses_when_lost && turn == TURN_OWN;
    answer->sent = false;
    if (now_or_never && session_is_lost(session))
        return refuse(session, error);
    if (!take_turn(session, turn, error))
        return EXCHANGE_LOST;
    if (session_is_lost(session) &&
        (now_or_never ||
         (request->client && !request->is_still_wanted(request->client, &(struct request){0})))) {
        end_turn(session);
        return refuse(session, error);
    }
    if (request->stop && session_motor_runs(session)) /* one motor at a time */
        session->motor.due = true;
    if (now_or_never || turn != TURN_OWN)
        session->dial_until = LESSER(session->dial_until, session->turn_began + QUICK_DIAL);
    usec patience = turn != TURN_OWN
                        ? (session->options.timeout ? session->options.timeout : POLL_PATIENCE)
                        : session_patience(session);
    bool same_silence =
        session->silence_noted && session->turn_began - session->silence_noted < RETRY_PAUSE;
    usec began = same_silence ? session->silence_began : session->turn_began;
    session->silence_noted = 0;
    enum exchange_result result = attempt(session, request, answer, began + patience, error);
    if (request->client)
        session->client_seen_at = loop_now(session->loop);
    end_turn(session);
    return result;
}

bool session_connect(struct session *session, struct error *error)
{
    if (!take_turn(session, TURN_OWN, error))
        return false;
    bool open = ensure_open(session, error);
    end_turn(session);
    return open;
}

static void keep_alive(void *argument)
{
    struct session *session = argument;
    const struct request power = {marker_frame(MARKER_POWER), .expect = EXPECT_REPLY, .poll = true};
    struct answer answer;
    struct error ignored;
    while (task_sleep(session->loop, KEEP_ALIVE / 4))
        if (wire_is_connection(session) && !session->taken &&
            session->status.capacity != CAPACITY_ONE &&
            loop_now(session->loop) - session->last_traffic >= KEEP_ALIVE)
            session_exchange(session, &power, &answer, &ignored);
}

void session_keep(struct session *session, bool on)
{
    struct task *keeper = session->keeper;
    if (on && session->keeps++ == 0)
        session->keeper = task_start(session->loop, keep_alive, session);
    if (!on && session->keeps && --session->keeps == 0) {
        session->keeper = NULL;
        task_stop(keeper);
    }
}

void session_hang_up(struct session *session)
{
    if (session->taken || session->link.fd < 0 || session_motor_runs(session))
        return;
    wire_note(session, "let go of the connection");
    wire_close(session);
}

void session_hand_over(struct session *session)
{
    const bool has_clients = session->client_seen_at &&
                             loop_now(session->loop) - session->client_seen_at < NEARLY_CLOSED;
    if (!has_clients && !(session->keeps && wire_is_connection(session)))
        session_hang_up(session);
}

void session_release(struct session *session)
{
    if (wire_is_connection(session))
        session_hand_over(session);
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

const struct bytes *session_motor_stop(const struct session *session)
{
    return &session->motor.stop;
}

void session_hurry_stop(struct session *session)
{
    if (!session_motor_runs(session) || session->motor.due)
        return;
    session->motor.due = true; /* whoever has the link next sends it first */
    session->motor.cuts_in_at = loop_now(session->loop) + STOP_CUTS_IN;
    task_poke(session->taken);
}

bool session_stop_motor(struct session *session, struct error *error)
{
    if (!session_motor_runs(session))
        return true;
    session_hurry_stop(session);
    task_shield(session->loop);
    take_turn(session, TURN_OWN, error);
    session->motor.due = session_motor_runs(session);
    session->dial_until =
        session->turn_began + GREATER(session_patience(session), DEAF_SPELL_LIMIT);
    bool stopped = prepare(session, NULL, session->dial_until, error) == EXCHANGE_ANSWERED;
    end_turn(session);
    task_unshield(session->loop);
    if (!stopped)
        error_prefix(error, "the lens motor may still be running: ");
    return stopped;
}
