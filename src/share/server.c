#include "share/server.h"

#include "base/extensions.h"
#include "base/portable.h"
#include "link/net.h"
#include "share/client.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* For an exchange under way at the end. A lens memory takes longer, and needs nobody to wait for
 * it. */
#define LAST_EXCHANGE SECONDS(3)

#define LISTEN_EVERY MS(25)

/* A client's own task cannot listen to its socket while it waits for the link. */
static void watch_waiting_clients(void *argument)
{
    struct server *server = argument;
    struct loop *loop = server->projector->loop;
    while (task_sleep(loop, LISTEN_EVERY)) {
        bool any = false;
        for (struct client *client = server->clients; client; client = client->next) {
            any = any || client->is_waiting;
            if (client->is_waiting)
                client_listen(client);
        }
        server->watch_is_idle = !any;
        if (!any)
            task_wait(loop, -1, IO_READ, NEVER);
    }
}

void server_watch(struct server *server)
{
    if (!server->watching)
        server->watching = task_start(server->projector->loop, watch_waiting_clients, server);
    if (server->watch_is_idle)
        task_poke(server->watching);
    server->watch_is_idle = false;
}

size_t server_count_clients(const struct server *server)
{
    size_t count = 0;
    for (const struct client *client = server->clients; client; client = client->next)
        count += client->is_greeted && client->fd >= 0;
    return count;
}

static void remove_client(struct client **at)
{
    struct client *client = *at;
    *at = client->next;
    task_stop(client->task);
    free(client);
}

void server_attach(struct server *server, int fd, const char *name)
{
    size_t count = 0;
    for (struct client **at = &server->clients; *at;) {
        if ((*at)->fd < 0) {
            remove_client(at);
        } else {
            at = &(*at)->next;
            count++;
        }
    }
    if (count == CLIENTS_MAX) {
        extension_send(fd, greeting_spelling(GREETING_BUSY),
                       strlen(greeting_spelling(GREETING_BUSY)));
        close(fd);
        if (server->tell)
            server->tell(server->owner, CLIENT_REFUSED, name,
                         phrase_of("refused: there are %d clients already", CLIENTS_MAX).text);
        return;
    }
    struct client *client = allocate(sizeof *client);
    client->server = server;
    client->next = server->clients;
    client->name = phrase_of("%s", name);
    client->fd = fd;
    client->joined_at = loop_now(server->projector->loop);
    client->task = task_start(server->projector->loop, client_serve, client);
    server->clients = client;
}

static void accept_clients(void *argument)
{
    struct server *server = argument;
    struct loop *loop = server->projector->loop;
    while (task_wait_io(loop, server->listener, IO_READ, NEVER)) {
        const int fd = portable_accept(server->listener);
        if (fd < 0) {
            task_sleep(loop, MS(20)); /* it may be out of descriptors */
            continue;
        }
        const struct endpoint far = net_far_end(fd);
        net_no_delay(fd);
        server_attach(server, fd, server->for_dilas ? "another dila" : net_name(&far, true).text);
    }
}

static void stop_accepting(struct server *server)
{
    if (!server->accepting)
        return;
    task_stop(server->accepting);
    close(server->listener);
}

void server_listen(struct server *server, int listener)
{
    stop_accepting(server);
    server->listener = listener;
    server->since = time(NULL);
    server->accepting = task_start(server->projector->loop, accept_clients, server);
}

static bool is_exchanging(const struct server *server)
{
    for (const struct client *client = server->clients; client; client = client->next)
        if (client->exchanging)
            return true;
    return false;
}

void server_stop(struct server *server)
{
    struct loop *loop = server->projector->loop;
    task_shield(loop);
    server->stopping = true;
    stop_accepting(server);
    for (const usec deadline = loop_now(loop) + LAST_EXCHANGE;
         is_exchanging(server) && loop_now(loop) < deadline;)
        task_sleep(loop, MS(5));
    for (const struct client *client = server->clients; client; client = client->next)
        task_cancel(client->task);
    while (server->clients)
        remove_client(&server->clients);
    task_stop(server->watching);
    server->accepting = server->watching = NULL;
    server->stopping = false;
    task_unshield(loop);
}
