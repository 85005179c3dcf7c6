/* RS-232 at 19200 8N1, held exclusively. */
#ifndef DILA_LINK_SERIAL_H
#define DILA_LINK_SERIAL_H

#include "link/link.h"

enum opening serial_open(struct link *link, const char *path, struct error *error);
/* For a link whose `port` is set. */
void serial_close(struct link *link);
/* Names the serial ports of this machine without opening any. */
void serial_list(void (*visit)(void *owner, const char *path, const char *description),
                 void *owner);

#endif
