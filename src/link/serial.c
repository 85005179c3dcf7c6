#include "link/serial.h"
#include "base/extensions.h"
#include "base/portable.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static enum opening explain(const char *path, int failure, struct error *error)
{
    if (failure == ENOENT || failure == ENXIO || failure == ENODEV) {
        error_set(error, STATUS_CONNECT,
                  "there is no device %s: is the adapter plugged in? \"dila list ports\" shows "
                  "what there is.",
                  path);
        return OPEN_ABSENT;
    }
    if (failure == EACCES || failure == EPERM)
        error_set(error, STATUS_CONNECT,
                  "no permission to open %s: join the dialout group (sudo adduser $USER dialout) "
                  "and log in again.",
                  path);
    else if (failure == EBUSY || failure == EWOULDBLOCK)
        error_set(error, STATUS_CONNECT, "%s is in use by another program.", path);
    else if (failure == ENOTTY || failure == EISDIR)
        error_set(error, STATUS_CONNECT, "%s is not a serial port.", path);
    else
        error_set(error, STATUS_CONNECT, "cannot open %s: %s.", path, strerror(failure));
    return failure == EBUSY || failure == EWOULDBLOCK ? OPEN_REFUSED : OPEN_HOPELESS;
}

/* Opens and locks a terminal device, or gives -1 and errno. */
static int open_locked(const char *path)
{
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || (isatty(fd) && extension_lock(fd, true) != LOCK_IS_HELD))
        return fd;
    int failure = errno;
    close(fd);
    errno = failure;
    return -1;
}

/* Also needed after libserialport, which can leave hardware flow control on, and leaves VMIN at 0,
 * where an empty read cannot be told from a pulled adapter. */
static bool set_termios(int fd, bool line_too)
{
    struct termios mode;
    if (tcgetattr(fd, &mode) != 0)
        return false;
    if (line_too) {
        portable_make_raw(&mode);
        cfsetispeed(&mode, B19200);
        cfsetospeed(&mode, B19200);
        mode.c_cflag = (mode.c_cflag & ~(tcflag_t)CSTOPB) | CLOCAL | CREAD;
        mode.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    }
    extension_drop_flow_control(&mode);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    return tcsetattr(fd, TCSANOW, &mode) == 0 && tcflush(fd, TCIFLUSH) == 0;
}

static bool open_with_library(struct link *link)
{
    struct sp_port *port = link->port;
    return sp_open(port, SP_MODE_READ_WRITE) == SP_OK &&
           sp_get_port_handle(port, &link->fd) == SP_OK &&
           extension_lock(link->fd, true) != LOCK_IS_HELD && ioctl(link->fd, TIOCEXCL) == 0 &&
           sp_set_baudrate(port, 19200) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK && set_termios(link->fd, false);
}

static struct sp_port *library_port(int fd, const char *path)
{
    struct sp_port *port = NULL;
    int lines;
    if (ioctl(fd, TIOCMGET, &lines) != 0 || sp_get_port_by_name(path, &port) == SP_OK)
        return port;
    char *device = realpath(path, NULL); /* the library does not follow /dev/serial/by-id */
    if (device && sp_get_port_by_name(device, &port) != SP_OK)
        port = NULL;
    free(device);
    return port;
}

enum opening serial_open(struct link *link, const char *path, struct error *error)
{
    /* The lock comes first: opening through the library resets a port that another program uses. */
    link->fd = open_locked(path);
    if (link->fd < 0)
        return explain(path, errno, error);
    link->port = library_port(link->fd, path);
    if (link->port) {
        close(link->fd);
        link->fd = -1;
    }
    if (link->port ? open_with_library(link) : set_termios(link->fd, true))
        return OPENED;
    int failure = errno;
    link_close(link);
    return explain(path, failure, error);
}

void serial_close(struct link *link)
{
    if (link->fd >= 0) {
        ioctl(link->fd, TIOCNXCL);
        sp_close(link->port);
    }
    sp_free_port(link->port);
}

void serial_list(void (*visit)(void *owner, const char *path, const char *description), void *owner)
{
    struct sp_port **ports;
    if (sp_list_ports(&ports) != SP_OK)
        return;
    for (struct sp_port **port = ports; *port; port++) {
        const char *description = sp_get_port_description(*port);
        visit(owner, sp_get_port_name(*port), description ? description : "");
    }
    sp_free_port_list(ports);
}
