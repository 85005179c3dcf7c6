#include "base/portable.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

static void keep_from_children(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
}

int portable_prepare(int fd)
{
    if (fd < 0)
        return fd;
    keep_from_children(fd);
    fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
    return fd;
}

bool portable_pipe(int ends[2], int own)
{
    if (pipe(ends) != 0)
        return false;
    portable_prepare(ends[own]);
    keep_from_children(ends[!own]);
    return true;
}

bool portable_terminal(int ends[2])
{
    struct termios mode;
    ends[0] = portable_prepare(posix_openpt(O_RDWR | O_NOCTTY));
    const char *path =
        ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0 ? ptsname(ends[0]) : NULL;
    ends[1] = path ? open(path, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
    if (ends[1] >= 0 && tcgetattr(ends[1], &mode) == 0) {
        portable_make_raw(&mode);
        tcsetattr(ends[1], TCSANOW, &mode);
    }
    int failure = errno;
    if (ends[1] < 0 && ends[0] >= 0)
        close(ends[0]);
    errno = failure;
    return ends[1] >= 0;
}

bool portable_socket_pair(int type, int ends[2])
{
    if (socketpair(AF_UNIX, type, 0, ends) != 0)
        return false;
    portable_prepare(ends[0]);
    portable_prepare(ends[1]);
    return true;
}

int portable_accept(int listener)
{
    return portable_prepare(accept(listener, NULL, NULL));
}

FILE *portable_open(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (file)
        keep_from_children(fileno(file));
    return file;
}

ssize_t portable_write(int fd, const void *data, size_t length)
{
    sigset_t broken_pipe, before, pending;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
    ssize_t count = write(fd, data, length);
    int failure = errno;
    if (count < 0 && failure == EPIPE && sigpending(&pending) == 0 &&
        sigismember(&pending, SIGPIPE))
        sigwait(&broken_pipe, &(int){0});
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = failure;
    return count;
}

void portable_make_raw(struct termios *mode)
{
    mode->c_iflag &= ~(tcflag_t)(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
    mode->c_oflag &= ~(tcflag_t)OPOST;
    mode->c_lflag &= ~(tcflag_t)(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    mode->c_cflag = (mode->c_cflag & ~(tcflag_t)(CSIZE | PARENB)) | CS8;
    mode->c_cc[VMIN] = 1;
    mode->c_cc[VTIME] = 0;
}

char *cut_at(char **rest, const char *separators)
{
    char *start = *rest, *end = start ? start + strcspn(start, separators) : NULL;
    *rest = end && *end ? end + 1 : NULL;
    if (end)
        *end = '\0';
    return start;
}

const char *find_any_case(const char *text, const char *part)
{
    for (size_t length = strlen(part); *text; text++)
        if (strncasecmp(text, part, length) == 0)
            return text;
    return NULL;
}
