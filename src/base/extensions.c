#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): this file alone sees beyond POSIX \
                         */

#include "base/extensions.h"

#include "base/portable.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#ifdef HAVE_FLOCK
#include <sys/file.h>
#endif

bool extension_lock(int fd)
{
#ifdef HAVE_FLOCK
    /* This is the lock that other terminal programs look for. */
    return flock(fd, LOCK_EX | LOCK_NB) == 0;
#else
    bool locked = fcntl(fd, F_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET}) == 0;
    if (!locked && errno == EACCES)
        errno = EWOULDBLOCK;
    return locked;
#endif
}

void extension_drop_flow_control(struct termios *mode)
{
    mode->c_iflag &= ~(tcflag_t)(IXON | IXOFF);
#ifdef CRTSCTS
    mode->c_cflag &= ~(tcflag_t)CRTSCTS;
#endif
}

ssize_t extension_send(int fd, const void *data, size_t length)
{
#if HAVE_DECL_MSG_NOSIGNAL
    return send(fd, data, length, MSG_NOSIGNAL);
#else
    return portable_write(fd, data, length);
#endif
}

void *extension_map(size_t size)
{
#if HAVE_DECL_MAP_ANONYMOUS
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
#else
    int zero = open("/dev/zero", O_RDWR | O_CLOEXEC);
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE, zero, 0);
    if (zero >= 0)
        close(zero);
    return pages;
#endif
}
