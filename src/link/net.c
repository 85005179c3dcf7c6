#include "link/net.h"
#include "base/extensions.h"
#include "base/portable.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void look_up(const struct address *address, int flags, struct endpoints *found)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = flags | AI_NUMERICSERV};
    struct addrinfo *list = NULL;
    memset(found, 0, sizeof *found);
    found->failure = getaddrinfo(address->host, phrase_of("%d", address->port).text, &hints, &list);
    if (found->failure)
        return;
    for (const struct addrinfo *at = list; at && found->count < COUNT_OF(found->items);
         at = at->ai_next) {
        memcpy(&found->items[found->count].address, at->ai_addr, at->ai_addrlen);
        found->items[found->count++].length = at->ai_addrlen;
    }
    freeaddrinfo(list);
}

/* Owned by its thread, which may outlive the wish to know. */
struct lookup {
    struct address address;
    int fd;
};

static void *look_up_aside(void *argument)
{
    struct lookup *lookup = argument;
    struct endpoints found;
    look_up(&lookup->address, 0, &found);
    extension_send(lookup->fd, &found, sizeof found);
    close(lookup->fd);
    free(lookup);
    return NULL;
}

/* getaddrinfo can only block, so it gets a thread that reports through a socket. */
static void look_up_name(struct loop *loop, const struct address *address, usec deadline,
                         struct endpoints *found)
{
    int pair[2];
    *found = (struct endpoints){.failure = EAI_AGAIN};
    if (!portable_socket_pair(SOCK_DGRAM, pair))
        return;
    struct lookup *lookup = allocate(sizeof *lookup);
    *lookup = (struct lookup){*address, pair[1]};
    pthread_t thread;
    if (pthread_create(&thread, NULL, look_up_aside, lookup) != 0) {
        close(pair[1]);
        free(lookup);
    } else {
        pthread_detach(thread);
        if (task_wait_io(loop, pair[0], IO_READ, deadline))
            recv(pair[0], found, sizeof *found, 0);
    }
    close(pair[0]);
}

bool net_resolve(struct loop *loop, const struct address *address, usec deadline,
                 struct endpoints *found, struct error *error)
{
    look_up(address, AI_NUMERICHOST, found);
    if (!found->count)
        look_up_name(loop, address, deadline, found);
    return found->count || fail(error, STATUS_CONNECT, "cannot find the host %s: %s", address->host,
                                gai_strerror(found->failure));
}

int net_socket(const struct endpoint *endpoint, int type)
{
    return portable_prepare(socket(endpoint->address.ss_family, type, 0));
}

int net_bind(const struct endpoint *endpoint, int type)
{
    int fd = net_socket(endpoint, type);
    if (fd < 0)
        return -1;
    if (type == SOCK_STREAM)
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(fd, (const struct sockaddr *)&endpoint->address, endpoint->length) == 0 &&
        (type != SOCK_STREAM || listen(fd, SOMAXCONN) == 0))
        return fd;
    int failure = errno;
    close(fd);
    errno = failure;
    return -1;
}

int net_listen(struct loop *loop, const struct address *address, struct error *error)
{
    struct endpoints found;
    if (!net_resolve(loop, address, loop_now(loop) + SECONDS(5), &found, error))
        return -1;
    int listener = net_bind(&found.items[0], SOCK_STREAM);
    if (listener < 0)
        error_set(error, STATUS_CONNECT, "cannot listen on %s: %s",
                  net_name(&found.items[0], true).text, strerror(errno));
    return listener;
}

struct phrase net_name(const struct endpoint *endpoint, bool with_port)
{
    char host[96] = "?", port[8] = "?";
    getnameinfo((const struct sockaddr *)&endpoint->address, endpoint->length, host, sizeof host,
                port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    if (!with_port)
        return phrase_of("%s", host);
    return strchr(host, ':') ? phrase_of("[%s]:%s", host, port) : phrase_of("%s:%s", host, port);
}

struct endpoint net_local_end(int fd)
{
    struct endpoint endpoint = {.length = sizeof endpoint.address};
    getsockname(fd, (struct sockaddr *)&endpoint.address, &endpoint.length);
    return endpoint;
}

void net_no_delay(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

void net_acknowledge(int fd)
{
#ifdef TCP_QUICKACK
    setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
#else
    (void)fd;
#endif
}

/* Gives 0 or an errno. */
static int connect_to(int fd, struct loop *loop, const struct endpoint *endpoint, usec deadline)
{
    if (connect(fd, (const struct sockaddr *)&endpoint->address, endpoint->length) == 0)
        return 0;
    if (errno != EINPROGRESS)
        return errno;
    int failure = ETIMEDOUT;
    if (task_wait_io(loop, fd, IO_WRITE, deadline))
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &failure, &(socklen_t){sizeof failure});
    return failure;
}

enum opening net_connect(int *fd, struct loop *loop, const struct target *target, usec deadline,
                         struct error *error)
{
    struct endpoints found;
    if (!net_resolve(loop, &target->address, deadline, &found, error))
        return found.failure == EAI_AGAIN ? OPEN_FAILED : OPEN_HOPELESS;

    int failure = 0;
    for (size_t i = 0; i < found.count; i++) {
        /* A dead first address must leave time for the others. */
        usec share = (deadline - loop_now(loop)) / (usec)(found.count - i);
        *fd = net_socket(&found.items[i], SOCK_STREAM);
        failure = *fd < 0 ? errno : connect_to(*fd, loop, &found.items[i], loop_now(loop) + share);
        if (!failure) {
            net_no_delay(*fd);
            return OPENED;
        }
        if (*fd >= 0)
            close(*fd);
        *fd = -1;
    }
    if (failure != ECONNREFUSED && failure != ECONNRESET) {
        error_set(error, STATUS_CONNECT, "cannot reach %s: %s.", target->label.text,
                  strerror(failure));
        return OPEN_FAILED;
    }
    error_set(error, STATUS_CONNECT, "%s refused the connection: is another controller connected?",
              target->label.text);
    return OPEN_REFUSED;
}

struct endpoint net_far_end(int fd)
{
    struct endpoint endpoint = {.length = sizeof endpoint.address};
    getpeername(fd, (struct sockaddr *)&endpoint.address, &endpoint.length);
    return endpoint;
}

bool net_is_loopback(const struct endpoint *endpoint)
{
    const struct phrase host = net_name(endpoint, false);
    return starts_with(host.text, "127.") || starts_with(host.text, "::ffff:127.") ||
           strcmp(host.text, "::1") == 0;
}
