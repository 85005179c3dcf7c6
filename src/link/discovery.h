/* Looks for projectors by SDDP. */
#ifndef DILA_LINK_DISCOVERY_H
#define DILA_LINK_DISCOVERY_H

#include "link/link.h"
#include "protocol/sddp.h"

#define DISCOVERY_EMPTY "no projector answered; its menu item Control4 (\"discovery\") must be on"

struct discovered {
    struct sighting {
        struct phrase address;
        struct sddp_answer answer;
    } items[32];
    size_t count;
};

/* Asks `to`, else $DILA_DISCOVER, else the whole local network, and listens for 2 s. */
bool discovery_search(struct loop *loop, const char *to, struct discovered *found,
                      struct error *error);

#endif
