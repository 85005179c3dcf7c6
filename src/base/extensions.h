/* What goes beyond POSIX where configure finds it, and keeps to POSIX where it does not. */
#ifndef DILA_BASE_EXTENSIONS_H
#define DILA_BASE_EXTENSIONS_H

#include <stdbool.h>
#include <sys/types.h>
#include <termios.h>

enum locking {
    LOCK_IS_OURS,
    LOCK_IS_HELD,    /* by somebody else */
    LOCK_IS_UNKNOWN, /* the file system has no locks, as on some NFS homes */
};

/* Locks a file or a device against other programs, without waiting. */
enum locking extension_lock(int fd, bool exclusive);
/* Waits until a file is on the disk itself, and not only in the drive's cache. */
bool extension_sync(int fd);
void extension_drop_flow_control(struct termios *mode);
/* To a socket, with no signal if the other end has gone. */
ssize_t extension_send(int fd, const void *data, size_t length);
/* Zeroed pages for munmap, or MAP_FAILED. */
void *extension_map(size_t size);

#endif
