#include "session/inside.h"

/* Owners' tools leave 0.6 to 0.75 s between connections. Most projectors need none of it. */
#define REDIAL_PAUSE MS(250)

static usec greeting_wait(const struct session *session)
{
    return session->options.timeout ? session->options.timeout : FIRST_ANSWER_WAIT;
}

static enum heard hear_word(struct session *session, usec deadline, enum greeting_word *word)
{
    struct greeting_reader reader = {0};
    enum heard heard;
    uint8_t byte;
    *word = GREETING_NONE;
    deadline =
        LESSER(deadline, loop_now(session->loop) + LESSER(greeting_wait(session), SECONDS(5)));
    while (*word == GREETING_NONE) {
        if ((heard = wire_byte(session, deadline, &byte)) != HEARD_ANSWER)
            return heard;
        *word = greeting_feed(&reader, byte);
    }
    wire_note(session, "heard %s", greeting_spelling(*word));
    return HEARD_ANSWER;
}

/* Moves on from `form` to one that fits the password and has not been refused. */
static bool choose_form(struct session *session, unsigned skip)
{
    for (unsigned i = skip; i < skip + PASSWORD_FORMS; i++) {
        enum password_form form = (session->status.password_form + i) % PASSWORD_FORMS;
        bool in_clear = form == PASSWORD_PLAIN || form == PASSWORD_PLAIN_16;
        if (!(session->refused_forms >> form & 1) && !(in_clear && session->options.hash_only) &&
            greeting_request(form, session->password).length) {
            session->status.password_form = form;
            return true;
        }
    }
    return false;
}

static enum opening log_in(struct session *session, usec deadline, struct error *error)
{
    const char *label = session->options.target.label.text;
    for (bool first = true; choose_form(session, 0); first = false) {
        enum password_form form = session->status.password_form;
        struct bytes request = greeting_request(form, session->password);
        enum greeting_word word = GREETING_NONE;
        wire_note(session, "said PJREQ%s", form == PASSWORD_NONE ? "" : " with a password");
        if (link_write(&session->link, session->loop, request.data, request.length))
            hear_word(session, deadline, &word);
        if (word == GREETING_ACK) {
            session->refused_forms = session->unanswered_logins = 0;
            return OPENED;
        }
        if (word != GREETING_NAK) {
            /* After a PJNAK the projector may simply have hung up, which says nothing of this form.
             * One silence says little either, and the next form may be the password in clear. */
            if (first && ++session->unanswered_logins % 2 == 0)
                choose_form(session, 1);
            error_set(error, STATUS_CONNECT, "%s greeted, but did not accept %s.", label,
                      *session->password ? "the password" : "PJREQ");
            return OPEN_FAILED;
        }
        session->refused_forms |= 1U << form;
    }
    session->status.health = HEALTH_LOCKED;
    error_set(error, STATUS_CONNECT, "%s %s: set DILA_PASSWORD, or \"password\" in its profile.",
              label, *session->password ? "refused the password" : "wants a password");
    return OPEN_HOPELESS;
}

static enum opening greet(struct session *session, usec deadline, struct error *error)
{
    const char *label = session->options.target.label.text;
    enum greeting_word word;
    session->status.stage = STAGE_GREETING;
    enum heard heard = hear_word(session, deadline, &word);
    if (word == GREETING_OK) {
        session->status.stage = STAGE_PASSWORD;
        return log_in(session, deadline, error);
    }
    session->status.rebuff = word == GREETING_BUSY  ? REBUFF_BUSY
                             : heard == HEARD_CLOSE ? REBUFF_REFUSED
                                                    : REBUFF_NO_GREETING;
    if (word == GREETING_BUSY)
        error_set(error, STATUS_CONNECT,
                  "%s is busy (PJ_NG): another controller has its one connection.", label);
    else if (heard == HEARD_CLOSE)
        error_set(error, STATUS_CONNECT,
                  "%s closed the connection at once, as it does while another controller has it.",
                  label);
    else
        error_set(error, STATUS_CONNECT,
                  "%s never greeted with PJ_OK: another controller has it, or it is no D-ILA "
                  "projector. (A serial bridge is bridge://HOST:PORT.)",
                  label);
    return OPEN_FAILED;
}

/* What was owed on one kind of link means nothing on the other. */
static void change_route(struct session *session, bool through_dila)
{
    if (session->status.through_dila != through_dila) {
        session->ledger = (struct ledger){0};
        session->status.capacity = CAPACITY_UNKNOWN;
    }
    session->status.through_dila = through_dila;
}

/* It is the same user's, and so asks for no password. If it cannot reach the projector either, it
 * says no, and our own attempt finds the cause. */
static bool dial_other_dila(struct session *session, usec deadline)
{
    const struct sharing *sharing = &session->options.sharing;
    const struct bytes request = greeting_request(PASSWORD_NONE, "");
    enum greeting_word word = GREETING_NONE;
    session->link = (struct link){sharing->connect ? sharing->connect(sharing->owner) : -1, true};
    if (session->link.fd < 0)
        return false;
    hear_word(session, deadline, &word);
    if (word == GREETING_OK &&
        link_write(&session->link, session->loop, request.data, request.length))
        hear_word(session, deadline, &word);
    if (word != GREETING_ACK) {
        wire_close(session);
        return false;
    }
    change_route(session, true);
    session->status.capacity = CAPACITY_MANY;
    wire_note(session, "opened the link through another dila");
    return session->was_open = true;
}

static enum opening dial_once(struct session *session, usec deadline, struct error *error)
{
    const struct target *target = &session->options.target;
    const struct sharing *sharing = &session->options.sharing;
    const usec start = loop_now(session->loop);
    session->status.stage = STAGE_REACH;
    session->status.rebuff = REBUFF_NONE;
    if (dial_other_dila(session, deadline))
        return OPENED;
    change_route(session, false);
    deadline += loop_now(session->loop) - start;
    enum opening opening = link_open(&session->link, session->loop, target, deadline, error);
    if (opening == OPEN_ABSENT) /* one that was there before may be on its way back */
        return session->was_open ? OPEN_FAILED : OPEN_HOPELESS;
    if (opening == OPEN_REFUSED) {
        session->status.rebuff = REBUFF_REFUSED;
        return OPEN_FAILED;
    }
    if (opening != OPENED)
        return opening;
    session->was_open = true;
    wire_note(session, "opened %s%s", link_kind_name(target->kind),
              session->link.port ? " through libserialport" : "");
    if (target->greets && (opening = greet(session, deadline, error)) != OPENED)
        wire_close(session);
    if (opening == OPENED && sharing->holding)
        sharing->holding(sharing->owner);
    return opening;
}

bool dial(struct session *session, usec deadline, struct error *error)
{
    enum opening opening;
    unsigned refusals = 0;
    if (session->was_open &&
        !task_sleep(session->loop,
                    session->last_traffic + session->options.gap - loop_now(session->loop)))
        return fail_cancelled(error);
    for (;;) {
        /* The last attempt gets time to succeed in, even if it starts just before the deadline. */
        usec last_chance = loop_now(session->loop) + LESSER(greeting_wait(session), SECONDS(2));
        opening = dial_once(session, GREATER(deadline, last_chance), error);
        refusals += opening == OPEN_FAILED;
        if (opening == OPEN_FAILED && !session->status.polling)
            session_note_waiting(session, session->turn_began);
        if (opening != OPEN_FAILED || loop_now(session->loop) + REDIAL_PAUSE >= deadline ||
            !task_sleep(session->loop, REDIAL_PAUSE))
            break;
    }
    if (opening == OPENED) {
        /* With a connection for each command, asking after each would never end. */
        session->status.reconnects += session->status.capacity != CAPACITY_ONE;
        session->status.stage = STAGE_READY;
        session->last_traffic = loop_now(session->loop);
        return true;
    }
    if (task_cancelled(session->loop))
        return fail_cancelled(error);
    error->doctor_helps = opening == OPEN_FAILED && session->options.target.kind != LINK_SERIAL;
    if (session->status.rebuff)
        error_append(error, " \"dila serve\" lets several controllers share it.");
    if (error->doctor_helps && refusals > 2 && !session->options.gap && session->status.recoveries)
        error_append(error, " If it needs a pause between connections, --gap 700 gives one.");
    return false;
}
