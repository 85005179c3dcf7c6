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

enum locking extension_lock(int fd, bool exclusive)
{
#ifdef HAVE_FLOCK
    /* This is the lock that other terminal programs look for. */
    const int result = flock(fd, (exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB);
#else
    const int result =
        fcntl(fd, F_SETLK,
              &(struct flock){.l_type = exclusive ? F_WRLCK : F_RDLCK, .l_whence = SEEK_SET});
#endif
    return result == 0                               ? LOCK_IS_OURS
           : errno == EWOULDBLOCK || errno == EACCES ? LOCK_IS_HELD
                                                     : LOCK_IS_UNKNOWN;
}

bool extension_sync(int fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync stops at the drive's cache. Not every file system has this. */
    if (fcntl(fd, F_FULLFSYNC) == 0)
        return true;
#endif
    return fsync(fd) == 0;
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
