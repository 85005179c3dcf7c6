#include "session/inside.h"

/* Owners' tools leave 0.6 to 0.75 s between connections. Most projectors need none of it. */
#define REDIAL_PAUSE MS(250)

static enum heard hear_word(struct session *session, usec deadline, enum greeting_word *word)
{
    struct greeting_reader reader = {0};
    enum heard heard;
    uint8_t byte;
    *word = GREETING_NONE;
    deadline = LESSER(deadline, loop_now(session->loop) + session->answer_wait);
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
        if (!(session->refused_forms >> form & 1) &&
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
            session->refused_forms = 0;
            return OPENED;
        }
        if (word != GREETING_NAK) {
            /* After a PJNAK the projector may simply have hung up, which says nothing of this form.
             */
            if (first)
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
    if (word == GREETING_BUSY)
        error_set(error, STATUS_CONNECT, "%s is busy (PJ_NG): is another controller connected?",
                  label);
    else if (heard == HEARD_CLOSE)
        error_set(error, STATUS_CONNECT,
                  "%s closed the connection at once: is another controller connected?", label);
    else
        error_set(error, STATUS_CONNECT,
                  "%s never greeted with PJ_OK: is it a D-ILA projector? (A serial bridge is "
                  "bridge://HOST:PORT.)",
                  label);
    return OPEN_FAILED;
}

static enum opening dial_once(struct session *session, usec deadline, struct error *error)
{
    const struct target *target = &session->options.target;
    session->status.stage = STAGE_REACH;
    enum opening opening = link_open(&session->link, session->loop, target, deadline, error);
    if (opening == OPEN_ABSENT) /* one that was there before may be on its way back */
        return session->was_open ? OPEN_FAILED : OPEN_HOPELESS;
    if (opening != OPENED)
        return opening;
    session->was_open = true;
    wire_note(session, "opened %s%s", link_kind_name(target->kind),
              session->link.port ? " through libserialport" : "");
    if (target->greets && (opening = greet(session, deadline, error)) != OPENED)
        wire_close(session);
    return opening;
}

bool dial(struct session *session, usec deadline, struct error *error)
{
    enum opening opening;
    for (;;) {
        /* The last attempt gets time to succeed in, even if it starts just before the deadline. */
        usec last_chance = loop_now(session->loop) + LESSER(session->answer_wait, SECONDS(2));
        opening = dial_once(session, GREATER(deadline, last_chance), error);
        if (opening != OPEN_FAILED || loop_now(session->loop) + REDIAL_PAUSE >= deadline ||
            !task_sleep(session->loop, REDIAL_PAUSE))
            break;
    }
    if (opening == OPENED) {
        session->status.stage = STAGE_READY;
        session->last_traffic = loop_now(session->loop);
        return true;
    }
    if (task_cancelled(session->loop))
        return fail_cancelled(error);
    if (opening == OPEN_FAILED && session->options.target.kind != LINK_SERIAL)
        error_append(error, " Try \"dila doctor\".");
    return false;
}
