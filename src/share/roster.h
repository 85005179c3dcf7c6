/* Who holds a link and who else is on it, as the holder tells the same user's dilas. */
#ifndef DILA_SHARE_ROSTER_H
#define DILA_SHARE_ROSTER_H
#include "share/server.h"

#include <cJSON.h>

/* In place of PJREQ, and only ever on the private socket. */
#define ROSTER_QUESTION "DILA?"

/* As JSON. The caller frees. */
char *roster_describe(const struct server *server);
/* Asks on a socket that is just connected, and closes it. NULL if there is no answer. */
cJSON *roster_ask(struct loop *loop, int fd);

#endif
