/* Where a projector is, read from what a person typed. */
#ifndef DILA_LINK_TARGET_H
#define DILA_LINK_TARGET_H

#include "base/error.h"
#include "base/text.h"

enum link_kind { LINK_LAN, LINK_SERIAL, LINK_BRIDGE, LINK_DEMO };

struct address {
    char host[256];
    int port;
};

struct target {
    enum link_kind kind;
    struct phrase label; /* what messages call it */
    struct address address;
    char path[512];
    bool greets; /* whether the LAN greeting comes before the frames */
    /* A demo has no address: this gives a connected socket, or -1. */
    int (*dial)(void *peer);
    void *peer;
};

/* HOST, HOST:PORT, an IPv6 address or [IPV6]:PORT. A negative default makes the port required. */
bool address_parse(const char *text, int default_port, struct address *address,
                   struct error *error);
/* [[ADDRESS:]PORT], which is on loopback unless it says otherwise. */
bool address_parse_listener(const char *text, int default_port, struct address *address,
                            struct error *error);
/* An address, a device path or bridge://HOST:PORT. */
bool target_parse(const char *text, struct target *target, struct error *error);
/* Where it is, whatever a profile calls it: "10.0.0.5:20554" or "/dev/ttyUSB0". */
struct phrase target_location(const struct target *target);
const char *link_kind_name(enum link_kind kind);

#endif
