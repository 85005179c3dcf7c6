/* What the files of the session share. session.c decides what to try, dial.c gets a connection,
 * exchange.c runs one request on it, and wire.c moves the bytes. */
#ifndef DILA_SESSION_INSIDE_H
#define DILA_SESSION_INSIDE_H

#include "session/session.h"

struct session {
    struct loop *loop;
    struct session_options options;
    struct session_status status;
    usec answer_wait, patience;
    bool hasty;

    bool taken;
    usec dial_until; /* how long the request whose turn it is keeps trying to connect */
    struct waiter *waiters;

    char password[PASSWORD_MAX + 1];
    unsigned refused_forms; /* a bit for each */

    struct link link;
    bool was_open;
    uint8_t input[1024];
    size_t input_at, input_length;
    size_t answered; /* requests answered on this connection */
    size_t sent;     /* frames sent on it */
    usec last_traffic;

    bool out_of_step;    /* an answer to an earlier request may still come */
    unsigned nulls_owed; /* null commands not yet acked */
    bool wary;           /* this peer has answered what nobody asked */
    struct {
        struct bytes frame;
        usec until;
    } abandoned; /* a slow operation that was cancelled while the projector works on it */

    struct {
        struct bytes stop; /* empty unless a motor may be running */
        bool due;
        unsigned ignored;
    } motor;
};

enum heard { HEARD_ANSWER, HEARD_NULL_ACK, HEARD_NOTHING, HEARD_CLOSE, HEARD_CANCEL };
enum goal { GOAL_ANSWER = 1, GOAL_NULL_ACK = 2 };

void wire_note(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
void wire_close(struct session *session);
/* The next byte. HEARD_ANSWER means that there is one. */
enum heard wire_byte(struct session *session, usec deadline, uint8_t *byte);
/* Feeds the collector until one of `goals` is met. */
enum heard wire_listen(struct session *session, struct collector *collector, unsigned goals,
                       usec deadline);
/* Throws away what has come in unasked. False if the other end has closed. */
bool wire_drain(struct session *session);
bool wire_send(struct session *session, const struct bytes *bytes);

/* Keeps trying until `deadline`. */
bool dial(struct session *session, usec deadline, struct error *error);

enum result {
    RESULT_ANSWERED,
    RESULT_IGNORED, /* no answer, though nothing says that the projector is gone */
    RESULT_SILENT,  /* no answer to what every projector answers */
    RESULT_BROKEN,  /* the connection is gone; another may do */
    RESULT_CANCELLED,
};

/* Runs one request on the open link, which must be in step. */
enum result exchange_run(struct session *session, const struct request *request,
                         struct answer *answer, usec deadline);
enum result exchange_get_in_step(struct session *session, usec deadline);

#endif
