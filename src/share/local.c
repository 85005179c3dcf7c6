#include "share/local.h"

#include "base/portable.h"
#include "format/store.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* A single command is over by then, and leaves nothing behind. */
#define OFFER_AFTER MS(150)

enum folder { FOLDER_RUNTIME, FOLDER_STATE, FOLDER_SHORT, FOLDERS };

/* The same for every way of naming a device, and for any letter case of a host. */
static struct phrase socket_name(const struct target *target)
{
    char *device = target->kind == LINK_SERIAL ? realpath(target->path, NULL) : NULL;
    struct phrase where = device ? phrase_of("%s", device) : target_location(target);
    free(device);
    for (char *at = where.text; target->kind != LINK_SERIAL && *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return phrase_of("link-%s", phrase_of_digest(where.text, strlen(where.text), 12).text);
}

/* Empty if there is none. A socket's path is short, so the last is for when the others are too
 * long. */
static struct phrase folder_path(enum folder folder)
{
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    if (folder == FOLDER_RUNTIME)
        return runtime && *runtime == '/' ? phrase_of("%s/dila", runtime) : (struct phrase){""};
    if (folder == FOLDER_SHORT)
        return phrase_of("/tmp/dila-%ld", (long)geteuid());
    char *state = store_state_name("links");
    const struct phrase path = phrase_of("%s", state ? state : "");
    free(state);
    return path;
}

/* False unless the folder is ours alone. */
static bool find_address(const struct local_share *share, enum folder folder, bool make,
                         struct sockaddr_un *address)
{
    const struct phrase path = folder_path(folder),
                        name = socket_name(session_target(share->server.projector->session));
    struct stat about;
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (!*path.text || snprintf(address->sun_path, sizeof address->sun_path, "%s/%s", path.text,
                                name.text) >= (int)sizeof address->sun_path)
        return false;
    if (make && folder == FOLDER_STATE)
        free(store_state_path("links/", &(struct error){0}));
    else if (make)
        mkdir(path.text, 0700);
    return lstat(path.text, &about) == 0 && S_ISDIR(about.st_mode) && about.st_uid == geteuid() &&
           !(about.st_mode & (S_IRWXG | S_IRWXO));
}

static bool owns_socket(const struct local_share *share)
{
    struct stat about;
    return share->path && stat(share->path, &about) == 0 && about.st_ino == share->inode;
}

static int connect_to_holder(void *argument)
{
    const struct local_share *share = argument;
    struct sockaddr_un address;
    for (enum folder folder = 0; folder < FOLDERS && !owns_socket(share); folder++) {
        const int fd = find_address(share, folder, false, &address)
                           ? portable_prepare(socket(AF_UNIX, SOCK_STREAM, 0))
                           : -1;
        if (fd >= 0 && connect(fd, (const struct sockaddr *)&address, sizeof address) == 0)
            return fd;
        if (fd >= 0)
            close(fd);
    }
    return -1;
}

/* Whoever had the socket before has not got the link. With no folder, the link is just not shared.
 */
static void take_socket(struct local_share *share)
{
    struct sockaddr_un address;
    struct stat about;
    enum folder folder = 0;
    while (folder < FOLDERS && !find_address(share, folder, true, &address))
        folder++;
    const int fd = folder < FOLDERS ? portable_prepare(socket(AF_UNIX, SOCK_STREAM, 0)) : -1;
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
