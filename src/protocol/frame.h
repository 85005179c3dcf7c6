/* Builds frames, and splits a byte stream into them. Does no I/O. */
#ifndef DILA_PROTOCOL_FRAME_H
#define DILA_PROTOCOL_FRAME_H

#include "base/base.h"

enum header {
    HEADER_ACK = 0x06,
    HEADER_OPERATION = 0x21,
    HEADER_ENQUIRY = 0x3F,
    HEADER_REPLY = 0x40,
};

enum remote_code { REMOTE_CODE_A = 0x73, REMOTE_CODE_B = 0x63 };

enum {
    FRAME_BODY = 3, /* where the command starts */
    FRAME_END = 0x0A,
    FRAME_MIN = 6,
    FRAME_MAX = 64,

};

/* `data` may be NULL. */
struct bytes frame_build(enum header header, const char *code, const struct bytes *data);
struct bytes frame_null(void);
struct bytes frame_key(enum remote_code remote, uint8_t key);
/* The ack or the reply to `request`. `data` may be NULL. */
struct bytes frame_answer(enum header header, const struct bytes *request,
                          const struct bytes *data);

bool frame_is_header(uint8_t byte);
/* Whether `frame` is the null command or its ack. */
bool frame_is_null(const struct bytes *frame);
bool frame_has_code(const struct bytes *frame, const char *code);
/* What follows the first `skip` letters of the command. */
struct bytes frame_data(const struct bytes *frame, size_t skip);
/* What a command puts at risk, or NULL if it is not one of the dangerous ones. */
const char *frame_danger(const struct bytes *frame);

/* Starts zeroed. */
struct frame_reader {
    struct bytes frame;
    uint8_t previous;
    bool whole;
};

/* True when `byte` completes a frame, which is then in reader->frame. Noise is skipped. */
bool frame_reader_feed(struct frame_reader *reader, uint8_t byte);
bool frame_reader_is_inside(const struct frame_reader *reader);

#endif
