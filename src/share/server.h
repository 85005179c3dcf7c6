/* Answers clients as the projector would, by passing their frames on over our own link. They take
 * turns with us and with each other, one exchange each. */
#ifndef DILA_SHARE_SERVER_H
#define DILA_SHARE_SERVER_H

#include "projector/projector.h"

#include <time.h>

enum { CLIENTS_MAX = 64 };

enum client_news {
    CLIENT_OPERATED, /* the text is the operation, and how it went */
    CLIENT_REFUSED,  /* the text is what was refused, and why */
    CLIENT_CAME_OR_WENT,
};

/* Set the fields above the blank line, and zero the rest. It must not move. The owner calls
 * server_stop. */
struct server {
    struct projector *projector;
    bool for_dilas; /* of the same user: they are trusted, and can find the projector by themselves
                     */
    bool passes_danger;       /* service and network set-up commands */
    const char *passwords[2]; /* borrowed; either will do, and with neither none is asked for */
    void (*tell)(void *owner, enum client_news news, const char *client,
                 const char *text); /* may be NULL */
    void *owner;
    const char *holder;         /* what kind of dila this is, for "list clients"; may be NULL */
    const struct server *other; /* on the same link, whose clients are listed too; may be NULL */

    time_t since;
    int listener;
    struct task *accepting, *watching;
    struct client *clients;
    const struct client *motor_owner;
    bool stopping, watch_is_idle;
};

/* Takes over a listening socket. */
void server_listen(struct server *server, int listener);
/* Takes over a connected one. */
void server_attach(struct server *server, int fd, const char *name);
size_t server_count_clients(const struct server *server);
/* For a client that starts to wait. */
void server_watch(struct server *server);
/* Lets the exchange under way end, and closes everything. It may be started again. */
void server_stop(struct server *server);

#endif
