/* Carries requests to one projector, one at a time: connects, greets, waits, gets back in step,
 * retries what is safe to retry, and stops a motor that it started. It knows no setting by name. */
#ifndef DILA_SESSION_SESSION_H
#define DILA_SESSION_SESSION_H

#include "link/link.h"
#include "protocol/collector.h"
#include "protocol/greeting.h"

struct session;

struct request {
    struct bytes frame;
    enum expect expect;
    size_t table_size;
    const struct bytes *table; /* to write after the first ack */
    const struct bytes *stop;  /* the frame that stops the motor which this request starts */
    usec slow;                 /* how long the ack may take, if longer than usual */
    bool brief;                /* silence is likely: wait only a few round trips */
    bool poll;                 /* nobody asked for it, so it goes last */
};

struct answer {
    bool sent;  /* also on failure: the request may have arrived */
    bool broke; /* on failure: the link broke, as opposed to staying silent */
    struct bytes data;
    struct bytes reply; /* as it came, frame and all */
    usec took;
};

enum health {
    HEALTH_NEW,
    HEALTH_UP, /* the last request got through, whether or not a connection is open now */
    HEALTH_SILENT,
    HEALTH_DOWN,
    HEALTH_LOCKED, /* the password was refused; nothing is tried until there is another */
};

/* How far the last attempt to connect came. */
enum stage { STAGE_REACH, STAGE_GREETING, STAGE_PASSWORD, STAGE_READY };
enum capacity { CAPACITY_UNKNOWN, CAPACITY_MANY, CAPACITY_ONE };

struct session_status {
    enum health health;
    enum stage stage;
    enum capacity capacity; /* commands per connection */
    enum password_form password_form;
    bool polling;        /* whether the request that has the link is a poll */
    unsigned recoveries; /* how often the link has come up */
    usec round_trip;
    struct error trouble; /* why the link is not up */
};

enum traffic {
    TRAFFIC_SENT = '>',
    TRAFFIC_RECEIVED = '<',
    TRAFFIC_CLOSED = '!', /* by the other end */
    TRAFFIC_NOTE = '*',
};

/* `bytes` is NULL for a note, and never holds a password. */
typedef void traffic_fn(void *owner, enum traffic kind, const struct bytes *bytes,
                        const char *note);

struct session_options {
    struct target target;
    usec timeout; /* 0 for the defaults */
    usec gap;
    bool sha256_first;
    traffic_fn *traffic;
    void *owner;
};

/* Opens nothing until the first request. */
struct session *session_new(struct loop *loop, const struct session_options *options);
void session_free(struct session *session);
const struct session_status *session_status(const struct session *session);
const struct target *session_target(const struct session *session);
/* Whether the last attempt got no further than failing. */
bool session_is_lost(const struct session *session);
void session_set_password(struct session *session, const char *password);
/* While hasty, requests fail at once on a lost link, so that no key press waits to be sent later.
 */
void session_set_hasty(struct session *session, bool hasty);

/* Waits for its turn and for the answer. An operation that was sent is never sent again. */
bool session_exchange(struct session *session, const struct request *request, struct answer *answer,
                      struct error *error);
/* Connects and greets, and sends no frame. */
bool session_connect(struct session *session, struct error *error);
/* Gives the one LAN connection back to the room, unless it is in use. */
void session_release(struct session *session);

bool session_motor_runs(const struct session *session);
/* Waits as task_wait does, with an eye on the link. False if the motor has to stop or has stopped.
 */
bool session_watch_motor(struct session *session, usec deadline);
/* Cannot be cancelled. If it fails, the stop goes first when the link comes back. */
bool session_stop_motor(struct session *session, struct error *error);

#endif
