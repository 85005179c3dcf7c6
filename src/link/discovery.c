#include "link/discovery.h"

#include "link/net.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The search names our own address, which only the route to the peer can tell. */
static int open_towards(const struct endpoint *peer)
{
    int route = net_socket(peer, SOCK_DGRAM), fd = -1;
    if (route < 0)
        return -1;
    bool routed = connect(route, (const struct sockaddr *)&peer->address, peer->length) == 0;
    struct endpoint local = net_local_end(route);
    close(route);
    if (routed && (fd = net_socket(peer, SOCK_DGRAM)) >= 0 &&
        bind(fd, (const struct sockaddr *)&local.address, local.length) != 0) {
        close(fd);
        return -1;
    }
    return fd;
}

static void take_answer(int fd, struct discovered *found)
{
    uint8_t data[2048];
    struct endpoint from = {.length = sizeof from.address};
    struct sighting sighting;
    ssize_t length =
        recvfrom(fd, data, sizeof data, 0, (struct sockaddr *)&from.address, &from.length);
    if (length <= 0 || !sddp_answer_read(data, (size_t)length, &sighting.answer))
        return;
    sighting.address = net_name(&from, false);
    for (size_t i = 0; i < found->count; i++)
        if (strcmp(found->items[i].address.text, sighting.address.text) == 0)
            return;
    if (found->count < COUNT_OF(found->items))
        found->items[found->count++] = sighting;
}

bool discovery_search(struct loop *loop, const char *to, struct discovered *found,
                      struct error *error)
{
    if (!to)
        to = getenv("DILA_DISCOVER");
    bool everyone = !to || !*to;
    usec deadline = loop_now(loop) + SECONDS(2);
    struct address address;
    struct endpoints peers;
    found->count = 0;
    if (!address_parse(everyone ? SDDP_GROUP : to, SDDP_PORT, &address, error) ||
        !net_resolve(loop, &address, deadline, &peers, error))
        return false;

    const struct endpoint *peer = &peers.items[0];
    int fd = open_towards(peer);
    if (fd < 0)
        return fail(error, STATUS_CONNECT, "cannot search %s: %s", address.host, strerror(errno));
    struct endpoint local = net_local_end(fd);
    struct phrase search = sddp_search(net_name(&local, true).text);
    bool sent = sendto(fd, search.text, strlen(search.text), 0,
                       (const struct sockaddr *)&peer->address, peer->length) >= 0 ||
                fail(error, STATUS_CONNECT, "cannot search %s: %s", address.host, strerror(errno));
    while (sent && (everyone || !found->count) && task_wait_io(loop, fd, IO_READ, deadline))
        take_answer(fd, found);
    close(fd);
    return sent && (!task_cancelled(loop) || fail_cancelled(error));
}
