/* Carries requests to one projector, one at a time: connects, greets, takes an answer only when it
 * can tell whose it is, and stops a motor that it started. It knows no setting by name. */
#ifndef DILA_SESSION_SESSION_H
#define DILA_SESSION_SESSION_H

#include "link/link.h"
#include "protocol/collector.h"
#include "protocol/greeting.h"

struct session;

struct request {
    struct bytes frame;
    enum expect expect;
    size_t bare_size;          /* of a table or a name that is asked for */
    const struct bytes *table; /* to write after the first ack */
    const struct bytes *stop;  /* the frame that stops the motor which this request starts */
    usec slow;                 /* how long the ack may take, if longer than usual */
    usec give_up_at;           /* if not 0, when to stop waiting, give or take two round trips */
    bool silence_likely;       /* so a marker follows in under two round trips */
    /* Is set for the request of a client, and asked just before it would be sent. It may change how
     * long the answer is waited for. May be NULL. */
    bool (*is_still_wanted)(void *client, struct request *request);
    void *client;
    bool poll; /* nobody asked for it, so it goes last */
};

enum exchange_result {
    EXCHANGE_ANSWERED,
    EXCHANGE_UNANSWERED, /* and the link may well be good */
    EXCHANGE_LOST,       /* the link is down or silent, or the task was cancelled */
};

struct answer {
    bool sent; /* also on failure: the request may have been carried out */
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

/* The ways in which a projector, or a port, that has a controller already meets another. */
enum rebuff { REBUFF_NONE, REBUFF_REFUSED, REBUFF_BUSY, REBUFF_NO_GREETING };

struct session_status {
    enum rebuff rebuff; /* of the last attempt to connect */
    bool through_dila;  /* another dila holds the link, and passes our frames on */
    enum health health;
    enum stage stage;
    enum capacity capacity; /* commands per connection */
    enum password_form password_form;
    bool polling;         /* whether the request that has the link is a poll */
    unsigned recoveries;  /* how often the link has come up */
    unsigned reconnects;  /* moments at which another projector could have taken over */
    usec round_trip;      /* the median of the last few */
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

/* How the link is shared with the same user's other dilas. Zeroed, it is not. */
struct sharing {
    int (*connect)(void *owner);  /* to the dila that holds it; gives a socket, or -1 */
    void (*holding)(void *owner); /* we have opened the link ourselves */
    void *owner;
};

struct session_options {
    struct sharing sharing;
    struct target target;
    usec timeout; /* 0 for the defaults */
    usec gap;
    enum password_form password_form; /* to try first */
    bool hash_only; /* the model is known to want it, so the password never goes out in clear */
    traffic_fn *traffic;
    void *owner;
};

/* Opens nothing until the first request. */
struct session *session_new(struct loop *loop, const struct session_options *options);
void session_free(struct session *session);
const struct session_status *session_status(const struct session *session);
const struct target *session_target(const struct session *session);
/* Where the projector is, however that was spelled and also behind our own "dila serve". */
struct phrase session_location(struct session *session);
/* The same for where our link ends. */
struct phrase session_link_location(struct session *session);
/* Whether the last attempt got no further than failing. */
bool session_is_lost(const struct session *session);
/* Why the link is not up, in one short line. */
struct phrase session_trouble_in_short(const struct session *session);
void session_set_password(struct session *session, const char *password);
const char *session_password(const struct session *session);
/* While on, requests fail at once on a lost link, so that no key press waits to be sent later. */
void session_refuse_when_lost(struct session *session, bool on);

/* How long a job waits out a deaf spell, unless --timeout is longer. */
#define DEAF_SPELL_LIMIT SECONDS(25)

/* Zeroed, it is the usual few seconds. */
struct patience {
    usec least;
    void (*waiting)(void *owner); /* called now and then during a long silence; may be NULL */
    void *owner;
};

/* For all requests but polls. Gives the patience that was in force. */
struct patience session_set_patience(struct session *session, struct patience patience);
/* How long a silence is waited out at present. */
usec session_patience(const struct session *session);
/* How long to wait for another dila's job: as for a held link, and not at all in place of a key. */
usec session_wait_for_others(const struct session *session);
/* --timeout, or 0. */
usec session_timeout(const struct session *session);
/* For a silence that only the caller can see, and has waited through since `since`. */
void session_note_waiting(const struct session *session, usec since);

/* Waits for its turn and for the answer. An operation that was sent is never sent again. */
enum exchange_result session_exchange(struct session *session, const struct request *request,
                                      struct answer *answer, struct error *error);
/* Connects and greets, and sends no frame. */
bool session_connect(struct session *session, struct error *error);
/* Gives the one LAN connection back to the room, unless it is in use, by us or by a client. */
void session_release(struct session *session);

/* Calls come in pairs, and nest. While on, the LAN connection is neither given back nor left silent
 * long enough to be closed. */
void session_keep(struct session *session, bool on);

/* As session_release, for any kind of link, so that another program can have it. */
void session_hand_over(struct session *session);

/* Closes the link, even if clients have just used it. */
void session_hang_up(struct session *session);

bool session_motor_runs(const struct session *session);
/* Waits as task_wait does, with an eye on the link. False if the motor has to stop or has stopped.
 */
bool session_watch_motor(struct session *session, usec deadline);
/* The frame that stops the motor; empty if none runs. */
const struct bytes *session_motor_stop(const struct session *session);
/* Has the stop sent before anything else, without waiting for that. A request that is under way,
 * and is not answered in a moment, is given up. */
void session_hurry_stop(struct session *session);
/* Cannot be cancelled. If it fails, the stop goes first when the link comes back. */
bool session_stop_motor(struct session *session, struct error *error);

#endif
