#include "share/local.h"

#include "base/portable.h"
#include "link/claim.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* A single command is over by then, and leaves nothing behind. */
#define OFFER_AFTER MS(150)

/* False if there is no private folder, or its path is too long for a socket. */
static bool find_address(struct phrase location, struct sockaddr_un *address)
{
    const struct phrase path = claim_path("link", location.text);
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    return *path.text && snprintf(address->sun_path, sizeof address->sun_path, "%s", path.text) <
                             (int)sizeof address->sun_path;
}

static bool owns_socket(const struct local_share *share)
{
    struct stat about;
    return share->path && stat(share->path, &about) == 0 && about.st_ino == share->inode;
}

static int connect_at(struct phrase location)
{
    struct sockaddr_un address;
    const int fd =
        find_address(location, &address) ? portable_prepare(socket(AF_UNIX, SOCK_STREAM, 0)) : -1;
    if (fd < 0 || connect(fd, (const struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

static int connect_to_holder(void *argument)
{
    const struct local_share *share = argument;
    return owns_socket(share) ? -1
                              : connect_at(session_link_location(share->server.projector->session));
}

int local_share_find_holder(struct session *session)
{
    const int fd = connect_at(session_location(session));
    return fd >= 0 ? fd : connect_at(session_link_location(session));
}

/* Whoever had the socket before has not got the link. With no folder, the link is just not shared.
 */
static void take_socket(struct local_share *share)
{
    struct sockaddr_un address;
    struct stat about;
    const int fd = find_address(session_link_location(share->server.projector->session), &address)
                       ? portable_prepare(socket(AF_UNIX, SOCK_STREAM, 0))
                       : -1;
    if (fd < 0)
        return;
    unlink(address.sun_path);
    if (bind(fd, (const struct sockaddr *)&address, sizeof address) != 0 ||
        chmod(address.sun_path, 0600) != 0 || listen(fd, SOMAXCONN) != 0 ||
        stat(address.sun_path, &about) != 0) {
        close(fd);
        return;
    }
    free(share->path);
    share->path = duplicate(address.sun_path);
    share->inode = about.st_ino;
    server_listen(&share->server, fd);
}

static void offer(void *argument)
{
    struct local_share *share = argument;
    const struct projector *projector = share->server.projector;
    task_sleep(projector->loop, OFFER_AFTER);
    while (!task_cancelled(projector->loop)) {
        if (share->due && !session_status(projector->session)->through_dila && !owns_socket(share))
            take_socket(share);
        share->due = false;
        task_wait(projector->loop, -1, IO_READ, NEVER);
    }
}

static void note_holding(void *argument)
{
    struct local_share *share = argument;
    share->due = true;
    if (!share->offering)
        share->offering = task_start(share->server.projector->loop, offer, share);
    task_poke(share->offering);
}

void local_share_offer(struct local_share *share)
{
    const int fd = connect_to_holder(share);
    if (fd < 0)
        note_holding(share);
    else
        close(fd);
}

struct sharing local_share_hooks(struct local_share *share)
{
    share->server.for_dilas = share->server.passes_danger = true;
    return (struct sharing){connect_to_holder, note_holding, share};
}

void local_share_stop(struct local_share *share)
{
    /* Its clients' last exchange may open the link again, so the task is stopped after them. */
    if (share->offering)
        task_cancel(share->offering);
    if (owns_socket(share))
        unlink(share->path);
    server_stop(&share->server);
    task_stop(share->offering);
    share->offering = NULL;
    free(share->path);
    share->path = NULL;
}
