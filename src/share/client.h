/* One client of a server. Only the files of this folder use it. */
#ifndef DILA_SHARE_CLIENT_H
#define DILA_SHARE_CLIENT_H

#include "share/server.h"

struct client {
    struct server *server;
    struct task *task;
    struct client *next;
    struct phrase name;
    int fd; /* -1 once it is done with */
    enum {
        CLIENT_CONNECTED,
        CLIENT_LEFT, /* what it sent just before is still passed on, as the projector would take it
                      */
        CLIENT_DROPPED, /* by us */
    } state;
    bool exchanging;
    bool unanswered;     /* its last frame may have been carried out, and it has no answer to it */
    unsigned reconnects; /* of our link, at its last exchange */
    usec sent_at;        /* its oldest byte that is still here */
    size_t at, length;
    uint8_t input[CLIENT_BUFFER];
};

/* A task's function. */
void client_serve(void *argument);

#endif
