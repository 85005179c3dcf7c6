/* The search and the answer of SDDP, by which projectors are found on a network. Does no I/O. */
#ifndef DILA_PROTOCOL_SDDP_H
#define DILA_PROTOCOL_SDDP_H

#include "base/text.h"

#define SDDP_GROUP "239.255.255.250"
#define SDDP_SEARCH "SEARCH * SDDP/1.0"
enum { SDDP_PORT = 1902 };

/* Both are printable. */
struct sddp_answer {
    struct phrase model, host;
};

struct phrase sddp_search(const char *our_address);
struct phrase sddp_answer_write(const char *model, const char *host);
/* False unless the datagram is a JVC projector's answer. */
bool sddp_answer_read(const uint8_t *data, size_t length, struct sddp_answer *answer);

#endif
