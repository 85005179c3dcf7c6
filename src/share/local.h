/* One user's dilas share a link: the one that opened it last listens on a Unix socket in a private
 * folder, and the others connect there. */
#ifndef DILA_SHARE_LOCAL_H
#define DILA_SHARE_LOCAL_H

#include "share/server.h"

#include <sys/types.h>

/* Set server.projector, and zero the rest. It must not move. The owner calls local_share_stop. */
struct local_share {
    struct server server;
    struct task *offering;
    bool due;   /* we have opened the link, and have yet to see that the socket is ours */
    char *path; /* NULL until we listen */
    ino_t inode;
};

/* For the options of the projector's session. */
struct sharing local_share_hooks(struct local_share *share);
/* Offers a link that we are trying to open, unless another dila does. */
void local_share_offer(struct local_share *share);
/* A socket to whichever dila holds the projector's link, even if that is us; or -1. */
int local_share_find_holder(struct session *session);
/* The others then connect for themselves. It starts again when we next open the link. */
void local_share_stop(struct local_share *share);

#endif
