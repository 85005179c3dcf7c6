/* One client of a server. Only the files of this folder use it. */
#ifndef DILA_SHARE_CLIENT_H
#define DILA_SHARE_CLIENT_H

#include "share/client_input.h"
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
    bool is_greeted;
    bool is_waiting; /* for its turn or for the projector, and so not listening to its socket */
    bool exchanging;
    bool unanswered;     /* its last frame may have been carried out, and it has no answer to it */
    unsigned reconnects; /* of our link, at its last exchange */
    usec joined_at;
    size_t commands;
    struct {
        struct arrival arrival;
        bool is_operation, is_key_or_step, is_stop;
    } frame; /* that is being passed on */
    struct client_input input;
};

/* For a client that is waiting: notes when its frames come, and hurries a motor's stop among them.
 */
void client_listen(struct client *client);
/* A task's function. */
void client_serve(void *argument);

#endif
