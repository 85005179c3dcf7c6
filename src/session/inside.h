/* What the files of the session share. session.c decides what to try, dial.c gets a connection,
 * exchange.c runs one request on it, pace.c learns how the peer behaves, and wire.c moves bytes. */
#ifndef DILA_SESSION_INSIDE_H
#define DILA_SESSION_INSIDE_H

#include "session/ledger.h"
#include "session/session.h"

/* For the greeting, and for any answer before a round trip has been measured. */
#define FIRST_ANSWER_WAIT MS(2500)

enum { TRIPS_KEPT = 7 };

struct session {
    struct loop *loop;
    struct session_options options;
    struct session_status status;
    struct patience patience;
    bool refuses_when_lost;
    struct task *taken; /* by the request whose turn it is; else NULL */

    usec turn_began;
    usec silence_began, silence_noted; /* of an operation whose caller is about to ask after it */

    usec dial_until; /* how long the request whose turn it is keeps trying to connect */
    struct waiter *waiters;
    usec client_seen_at;
    unsigned keeps;
    struct task *keeper; /* of the connection; see session_keep */

    char password[PASSWORD_MAX + 1];
    unsigned refused_forms;     /* a bit for each */
    unsigned unanswered_logins; /* in the present form */

    struct phrase location, projector_location; /* see link/location.h */
    bool located;
    struct link link;
    bool was_open;
    struct greeting_reader farewell;
    bool handed_back; /* the dila that held the link has ended, and says that it did not pass the
                         last frame on */
    uint8_t input[1024];
    size_t input_at, input_length;
    size_t answered; /* requests answered on this connection */
    size_t sent;     /* frames sent on it */
    usec last_traffic;

    struct ledger ledger;
    bool echoes_awaited;      /* the ledger's echoes have had their moment to come in */
    bool must_not_be_cut;     /* the projector may be about to take the next bytes for a table */
    bool table_begun;         /* what is owed is the start of a table write */
    bool repeats_old_answers; /* it has sent what nobody asked for */
    usec busy_until;          /* with a slow operation that nobody waits for any more */
    usec reply_held_until;    /* a reply that was acked and never came may turn up until then */

    struct {
        usec trips[TRIPS_KEPT];
        size_t trip_count;
        unsigned single_signs; /* connections in a row that answered only their first command */
        usec retest_at, retest_pause;
    } pace;

    struct {
        struct bytes stop; /* empty unless a motor may be running */
        bool due;
        usec ignored_since;
        usec cuts_in_at; /* if not 0, when the stop ends any wait for an answer */
    } motor;
};

enum heard { HEARD_ANSWER, HEARD_MARKER, HEARD_NOTHING, HEARD_CLOSE, HEARD_CANCEL, HEARD_STOP_DUE };
enum goal { GOAL_ANSWER = 1, GOAL_MARKER = 2, GOAL_ECHO = 4 };

void wire_note(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
void wire_close(struct session *session);
/* The next byte. HEARD_ANSWER means that there is one. */
enum heard wire_byte(struct session *session, usec deadline, uint8_t *byte);
/* Feeds the collector and the ledger until one of `goals` is met. An echo is HEARD_MARKER too. */
enum heard wire_listen(struct session *session, struct collector *collector, unsigned goals,
                       usec deadline);
/* Books what has come in meanwhile. False if the other end has closed. */
bool wire_drain(struct session *session);
bool wire_send(struct session *session, const struct bytes *bytes);

/* Whether the link is a connection, as on the LAN or to another dila, and not a wire. */
bool wire_is_connection(const struct session *session);

/* Keeps trying until `deadline`. */
bool dial(struct session *session, usec deadline, struct error *error);

void pace_measure(struct session *session, usec trip);
/* Somewhat more than a measured round trip. */
usec pace_short_wait(const struct session *session);
/* Whether the next request will show how many commands a connection takes. */
bool pace_tests_capacity(const struct session *session);
/* Weighs one sign, for or against a second command being taken. */
void pace_judge_capacity(struct session *session, bool took_second);
/* Opens the question again when that is due. */
void pace_doubt_capacity(struct session *session);

enum result {
    RESULT_ANSWERED,
    RESULT_IGNORED,  /* a marker after it was answered, so it never will be */
    RESULT_OVERDUE,  /* no answer in the time given, and no word on the link */
    RESULT_TOO_LATE, /* bare bytes came after a marker had left, and may have run into its answer */
    RESULT_SILENT,   /* no answer to what every projector answers */
    RESULT_BROKEN,   /* the connection is gone; another may do */
    RESULT_CANCELLED,
    RESULT_STOP_DUE, /* a motor's stop could not wait for the answer */
};

/* Runs one request on the open link. The ledger must be clear for it. */
enum result exchange_run(struct session *session, const struct request *request,
                         struct answer *answer, usec deadline);
/* One step towards a clear ledger. */
enum result exchange_settle(struct session *session, usec deadline);

#endif
