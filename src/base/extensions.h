/* What goes beyond POSIX where configure finds it, and keeps to POSIX where it does not. */
#ifndef DILA_BASE_EXTENSIONS_H
#define DILA_BASE_EXTENSIONS_H

#include <stdbool.h>
#include <sys/types.h>
#include <termios.h>

/* Locks a device against other programs, without waiting. Else errno is EWOULDBLOCK. */
bool extension_lock(int fd);
void extension_drop_flow_control(struct termios *mode);
/* To a socket, with no signal if the other end has gone. */
ssize_t extension_send(int fd, const void *data, size_t length);
/* Zeroed pages for munmap, or MAP_FAILED. */
void *extension_map(size_t size);

#endif
