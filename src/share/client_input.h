/* What a client has sent and is yet to be passed on, and when it came. */
#ifndef DILA_SHARE_CLIENT_INPUT_H
#define DILA_SHARE_CLIENT_INPUT_H
#include "base/base.h"

enum { CLIENT_BUFFER = 16384, ARRIVALS_MAX = 32 };

struct arrival {
    size_t end; /* of its bytes */
    usec at;
    unsigned link_spell; /* counts the times that the link has come up; 0 while it is down */
};

/* Starts zeroed. Bytes are taken by moving `at`. */
struct client_input {
    size_t at, length;
    struct arrival arrivals[ARRIVALS_MAX];
    size_t arrival_count;
    uint8_t bytes[CLIENT_BUFFER];
};

size_t input_waiting(const struct client_input *input);
/* Reads what has come, without waiting. False if the other end has closed. */
bool input_read(struct client_input *input, int fd, usec now, unsigned link_spell);
/* Of the last byte that was taken. */
struct arrival input_arrival(const struct client_input *input);
/* Whether any of what is waiting came after that moment. */
bool input_has_later(const struct client_input *input, usec moment);
bool input_holds(const struct client_input *input, const struct bytes *frame);

#endif
