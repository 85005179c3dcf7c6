/* Sockets: looking up a name and connecting, neither of which blocks. */
#ifndef DILA_LINK_NET_H
#define DILA_LINK_NET_H

#include "link/link.h"

#include <sys/socket.h>

struct endpoint {
    struct sockaddr_storage address;
    socklen_t length;
};

struct endpoints {
    struct endpoint items[4];
    size_t count;
    int failure; /* from getaddrinfo */
};

bool net_resolve(struct loop *loop, const struct address *address, usec deadline,
                 struct endpoints *found, struct error *error);
/* A non-blocking socket for the endpoint's family, or -1. */
int net_socket(const struct endpoint *endpoint, int type);
/* The same, bound to the endpoint, and listening if it is a stream. */
int net_bind(const struct endpoint *endpoint, int type);
/* A socket that listens there, or -1. */
int net_listen(struct loop *loop, const struct address *address, struct error *error);
/* "10.0.0.5:20554" or "[::1]:20554"; without the port, the bare host. */
struct phrase net_name(const struct endpoint *endpoint, bool with_port);
struct endpoint net_local_end(int fd);
struct endpoint net_far_end(int fd);
bool net_is_loopback(const struct endpoint *endpoint);

enum opening net_connect(int *fd, struct loop *loop, const struct target *target, usec deadline,
                         struct error *error);
/* Makes small writes leave at once. */
void net_no_delay(int fd);
/* Acknowledges at once, so that a peer holding its reply until then does not wait 40 ms. */
void net_acknowledge(int fd);

#endif
