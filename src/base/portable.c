#include "base/portable.h"

#include <fcntl.h>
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
