/* Keeps the status, and whatever is on show, up to date. */
#ifndef DILA_PROJECTOR_POLLER_H
#define DILA_PROJECTOR_POLLER_H

#include "projector/projector.h"

enum { WANTED_MAX = 128 };

struct wanted {
    const struct setting *items[WANTED_MAX];
    size_t count;
};

struct poller {
    struct projector *projector;
    struct task *task;
    struct wanted wanted;
    usec touched; /* when a person last did anything */
    usec next_round;
    unsigned rounds;
    usec refresh_at; /* readings older than this are asked for again, once it has come */
};

void wanted_add(struct wanted *wanted, const struct setting *setting);

void poller_start(struct poller *poller, struct projector *projector);
void poller_stop(struct poller *poller);
/* A person is there: keep the connection, and poll briskly. */
void poller_touch(struct poller *poller);
void poller_want(struct poller *poller, const struct wanted *wanted);
/* Something was sent that may have changed anything: look again when things are quiet. */
void poller_refresh(struct poller *poller);

/* How long to leave the projector alone before the next round. Lets go of a LAN connection if
 * nobody has been there since `touched`. */
usec poll_pause(struct projector *projector, usec touched);

#endif
