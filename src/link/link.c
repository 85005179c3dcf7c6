#include "link/link.h"

#include "link/net.h"
#include "link/serial.h"

#include "base/extensions.h"

#include <errno.h>
#include <unistd.h>

enum opening link_open(struct link *link, struct loop *loop, const struct target *target,
                       usec deadline, struct error *error)
{
    *link = LINK_CLOSED;
    if (target->kind == LINK_SERIAL)
        return serial_open(link, target->path, error);
    link->is_socket = true;
    if (target->kind != LINK_DEMO)
        return net_connect(&link->fd, loop, target, deadline, error);
    link->fd = target->dial(target->peer);
    if (link->fd >= 0)
        return OPENED;
    error_set(error, STATUS_CONNECT, "%s refused the connection", target->label.text);
    return OPEN_REFUSED;
}

void link_close(struct link *link)
{
    if (link->port)
        serial_close(link);
    else if (link->fd >= 0)
        close(link->fd);
    *link = LINK_CLOSED;
}

ssize_t link_read(struct link *link, uint8_t *buffer, size_t size)
{
    ssize_t count = read(link->fd, buffer, size);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    if (count > 0 && link->is_socket)
        net_acknowledge(link->fd);
    return count > 0 ? count : -1;
}

bool link_write(struct link *link, struct loop *loop, const void *data, size_t length)
{
    usec deadline = loop_now(loop) + SECONDS(2);
    for (const uint8_t *at = data; length;) {
        ssize_t count =
            link->is_socket ? extension_send(link->fd, at, length) : write(link->fd, at, length);
        if (count > 0) {
            at += count;
            length -= (size_t)count;
        } else if ((errno != EAGAIN && errno != EINTR) ||
                   !task_wait_io(loop, link->fd, IO_WRITE, deadline)) {
            return false;
        }
    }
    return true;
}
