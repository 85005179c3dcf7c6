/* The yardstick: asks for the power COUNT times, with blocking reads and nothing else.
 * Usage: bare PORT|DEVICE COUNT. A port is on 127.0.0.1. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool exchange(int fd, const char *request, size_t answer_length)
{
    char answer[16];
    if (*request && write(fd, request, strlen(request)) < 0)
        return false;
    for (ssize_t count; answer_length; answer_length -= (size_t)count)
        if ((count = read(fd, answer, answer_length)) <= 0)
            return false;
    return true;
}

static int open_lan(const char *port)
{
    struct sockaddr_in address = {
        AF_INET, htons((uint16_t)strtol(port, NULL, 10)), {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    bool greeted = connect(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
                   exchange(fd, "", 5) && exchange(fd, "PJREQ", 5);
    return greeted ? fd : -1;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    int fd = *argv[1] == '/' ? open(argv[1], O_RDWR | O_NOCTTY) : open_lan(argv[1]);
    for (long left = strtol(argv[2], NULL, 10); left > 0; left--)
        if (!exchange(fd, "\x3F\x89\x01PW\n", 13))
            return 1;
    return 0;
}
