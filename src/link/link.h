/* A non-blocking byte pipe to the projector, whatever it is made of. */
#ifndef DILA_LINK_LINK_H
#define DILA_LINK_LINK_H

#include "link/target.h"
#include "loop/loop.h"

#include <sys/types.h>

#define LINK_CLOSED ((struct link){.fd = -1})

/* A serial server in telnet mode opens with options, and doubles each FF in both directions. */
enum telnet {
    TELNET_NO,
    TELNET_PERHAPS, /* -> YES at an option, or NO at the first frame */
    TELNET_YES,
};

struct link {
    int fd;
    bool is_socket;
    struct sp_port *port; /* set when libserialport owns the descriptor */
    enum telnet telnet;
    unsigned command_length; /* of a telnet command that has begun */
};

enum opening {
    OPENED,
    OPEN_FAILED,   /* may pass: unreachable, timed out */
    OPEN_REFUSED,  /* may pass too: as when somebody else has it */
    OPEN_ABSENT,   /* the device is not there */
    OPEN_HOPELESS, /* trying again will not help */
};

enum opening link_open(struct link *link, struct loop *loop, const struct target *target,
                       usec deadline, struct error *error);
void link_close(struct link *link);
/* The bytes read, 0 if there are none yet, or -1 once the other end is gone. */
ssize_t link_read(struct link *link, uint8_t *buffer, size_t size);
/* Writes everything, in one piece if it fits. False if the other end is gone or takes nothing. */
bool link_write(struct link *link, struct loop *loop, const void *data, size_t length);

#endif
