#include "sim/listen.h"

#include "base/portable.h"
#include "link/net.h"
#include "protocol/sddp.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

struct beacon {
    struct sim *sim;
    int fd;
};

static bool is_discoverable(struct sim *sim)
{
    struct value discovery = sim_get(sim, setting_named("discovery"));
    return value_is(&discovery, &sim->identity, "on");
}

static void answer_searches(void *argument)
{
    const struct beacon *beacon = argument;
    struct sim *sim = beacon->sim;
    while (task_wait_io(sim->loop, beacon->fd, IO_READ, NEVER)) {
        char search[512] = "";
        struct endpoint from = {.length = sizeof from.address};
        struct sockaddr *address = (struct sockaddr *)&from.address;
        if (recvfrom(beacon->fd, search, sizeof search - 1, 0, address, &from.length) <= 0 ||
            !starts_with(search, SDDP_SEARCH) || !is_discoverable(sim))
            continue;
        struct phrase answer =
            sddp_answer_write(phrase_of("DLA-%s", sim->identity.model->names[0]).text, "dila-sim");
        sendto(beacon->fd, answer.text, strlen(answer.text), 0, address, from.length);
        sim_log(sim, NULL, "answered an SDDP search");
    }
}

static void announce(const struct sim *sim, const char *where)
{
    print_line(stdout, phrase_of("%s on %s", identity_label(&sim->identity).text, where).text);
    if (sim_assumed_series(sim))
        print_line(stdout, phrase_of(SIM_ASSUMPTION, sim_assumed_series(sim)).text);
}

bool sim_listen(struct sim *sim, const struct address *address, struct error *error)
{
    int listener = net_listen(sim->loop, address, error);
    if (listener < 0)
        return false;
    struct endpoint local = net_local_end(listener);
    struct beacon beacon = {sim, net_bind(&local, SOCK_DGRAM)};
    struct task *answering = task_start(sim->loop, answer_searches, &beacon);
    announce(sim, net_name(&local, true).text);

    while (task_wait_io(sim->loop, listener, IO_READ, NEVER)) {
        int fd = portable_accept(listener);
        if (fd >= 0) {
            net_no_delay(fd);
            sim_attach(sim, fd, true);
        }
    }
    task_stop(answering);
    if (beacon.fd >= 0)
        close(beacon.fd);
    close(listener);
    return true;
}

static void remove_link(const char *path)
{
    struct stat found;
    if (path && lstat(path, &found) == 0 && S_ISLNK(found.st_mode))
        unlink(path);
}

/* Gives the device's own descriptor. Holding it keeps the line up between one client and the next.
 */
static int plug_in(struct sim *sim, const char *link_path)
{
    int master = portable_prepare(posix_openpt(O_RDWR | O_NOCTTY)), device = -1;
    const char *path =
        master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 ? ptsname(master) : NULL;
    struct termios mode;
    remove_link(link_path);
    if (path && (!link_path || symlink(path, link_path) == 0))
        device = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (device < 0) {
        int failure = errno;
        if (master >= 0)
            close(master);
        errno = failure;
        return -1;
    }
    if (tcgetattr(device, &mode) == 0) {
        portable_make_raw(&mode);
        tcsetattr(device, TCSANOW, &mode);
    }
    announce(sim, link_path ? link_path : path);
    sim_attach(sim, master, false);
    return device;
}

bool sim_serve_pty(struct sim *sim, const char *link_path, struct error *error)
{
    do {
        int device = plug_in(sim, link_path);
        if (device < 0)
            return fail(error, STATUS_CONNECT, "cannot make %s: %s",
                        link_path ? link_path : "a pseudo-terminal", strerror(errno));
        while (sim->fd >= 0 && task_sleep(sim->loop, MS(100)))
            continue;
        close(device);
        remove_link(link_path);
    } while (task_sleep(sim->loop, sim->unplugged_until - loop_now(sim->loop)));
    return true;
}
