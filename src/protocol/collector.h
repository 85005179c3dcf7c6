/* Picks the answer to one request out of the projector's bytes. Does no I/O. */
#ifndef DILA_PROTOCOL_COLLECTOR_H
#define DILA_PROTOCOL_COLLECTOR_H

#include "protocol/frame.h"

enum expect {
    EXPECT_ACK,
    EXPECT_REPLY, /* an ack, then a frame */
    EXPECT_NAME,  /* an ack, then bare bytes or a frame */
    EXPECT_TABLE, /* an ack, then bare bytes */
};

enum piece {
    PIECE_NONE,   /* nothing whole yet */
    PIECE_ACK,    /* the enquiry's ack; its reply is still to come */
    PIECE_ANSWER, /* the request is answered */

    PIECE_STRAY, /* a frame meant for some other request */
};

/* Zeroed, it expects nothing: every frame is a stray. */
struct collector {
    bool expecting, acked, answered, in_bare_bytes;
    uint8_t letters[2];
    enum expect expect;
    size_t bare_size;
    struct frame_reader reader;
    struct bytes piece; /* the wire form of the last piece */
    struct bytes reply; /* the wire form of the reply */
    struct bytes data;  /* what the reply carries */
};

void collector_start(struct collector *collector, const struct bytes *request, enum expect expect,
                     size_t bare_size);
/* Feeding may go on after an answer: a later one replaces it. */
enum piece collector_feed(struct collector *collector, uint8_t byte);

#endif
