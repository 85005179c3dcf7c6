#include "link/link.h"

#include "link/net.h"
#include "link/serial.h"

#include "base/extensions.h"

#include <errno.h>
#include <unistd.h>

/* RFC 854. From WILL on, a command has a third byte that names an option. */
enum { TELNET_WILL = 0xFB, TELNET_COMMAND = 0xFF, FRAME_UNIT = 0x89 };

enum opening link_open(struct link *link, struct loop *loop, const struct target *target,
                       usec deadline, struct error *error)
{
    *link = LINK_CLOSED;
    if (target->kind == LINK_SERIAL)
        return serial_open(link, target->path, error);
    link->is_socket = true;
    link->telnet = target->kind == LINK_BRIDGE ? TELNET_PERHAPS : TELNET_NO;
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

/* Leaves only the data, and gives its length. The options need no answer. */
static ssize_t strip_telnet(struct link *link, uint8_t *buffer, ssize_t count)
{
    ssize_t kept = 0;
    for (ssize_t i = 0; i < count; i++) {
        const uint8_t byte = buffer[i];
        const unsigned begun = link->command_length;
        link->command_length = 0;
        if (link->telnet != TELNET_NO && !begun && byte == TELNET_COMMAND) {
            link->command_length = 1;
        } else if (begun == 1 && byte >= TELNET_WILL && byte != TELNET_COMMAND) {
            link->telnet = TELNET_YES;
            link->command_length = 2;
        } else if (!begun ||
                   (begun == 1 && (byte == TELNET_COMMAND || link->telnet != TELNET_YES))) {
            buffer[kept++] = byte;
        }
        if (link->telnet == TELNET_PERHAPS && byte == FRAME_UNIT)
            link->telnet = TELNET_NO;
    }
    return kept;
}

ssize_t link_read(struct link *link, uint8_t *buffer, size_t size)
{
    ssize_t count = read(link->fd, buffer, size);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    if (count > 0 && link->is_socket)
        net_acknowledge(link->fd);
    return count > 0 ? strip_telnet(link, buffer, count) : -1;
}

static bool write_all(struct link *link, struct loop *loop, const void *data, size_t length)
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

bool link_write(struct link *link, struct loop *loop, const void *data, size_t length)
{
    if (link->telnet != TELNET_YES)
        return write_all(link, loop, data, length);
    struct text doubled = {0};
    for (const char *at = data; at < (const char *)data + length; at++)
        text_add(&doubled, (uint8_t)*at == TELNET_COMMAND ? "\xFF\xFF" : at,
                 1 + ((uint8_t)*at == TELNET_COMMAND));
    const bool written = write_all(link, loop, doubled.data, doubled.length);
    text_free(&doubled);
    return written;
}
