/* What systems do in different ways, on top of POSIX alone. Every descriptor made here is closed in
 * the programs that we start. No other thread starts any, so setting that afterwards is no race. */
#ifndef DILA_BASE_PORTABLE_H
#define DILA_BASE_PORTABLE_H

#include "base/base.h"

#include <stdio.h>
#include <sys/types.h>
#include <termios.h>

/* Makes `fd` non-blocking, and gives it back. Takes -1. */
int portable_prepare(int fd);
/* Only the end with index `own` is non-blocking; the other is for a child. */
bool portable_pipe(int ends[2], int own);
/* As a pipe to read from, but the second end is a raw pseudo-terminal. */
bool portable_terminal(int ends[2]);
bool portable_socket_pair(int type, int ends[2]);
int portable_accept(int listener);
/* As fopen, for "r", "w" and "wx". */
FILE *portable_open(const char *path, const char *mode);

/* As write, but a reader that has gone gives EPIPE and no signal. */
ssize_t portable_write(int fd, const void *data, size_t length);
/* Eight bits that pass as they are. */
void portable_make_raw(struct termios *mode);

/* As strsep and strcasestr. */
char *cut_at(char **rest, const char *separators);
const char *find_any_case(const char *text, const char *part);

#endif
