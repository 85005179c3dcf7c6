#include "protocol/frame.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const uint8_t unit[] = {0x89, 0x01};

static struct bytes assemble(enum header header, const void *code, size_t code_length,
                             const struct bytes *data)
{
    struct bytes frame = {0};
    bytes_add_byte(&frame, (uint8_t)header);
    bytes_add(&frame, unit, sizeof unit);
    bytes_add(&frame, code, code_length);
    if (data)
        bytes_add(&frame, data->data, data->length);
    bytes_add_byte(&frame, FRAME_END);
    return frame;
}

struct bytes frame_build(enum header header, const char *code, const struct bytes *data)
{
    return assemble(header, code, strlen(code), data);
}

struct bytes frame_null(void)
{
    return assemble(HEADER_OPERATION, "\0", 2, NULL);
}

struct bytes frame_key(enum remote_code remote, uint8_t key)
{
    char code[8];
    snprintf(code, sizeof code, "RC%02X%02X", (uint8_t)remote, key);
    return frame_build(HEADER_OPERATION, code, NULL);
}

struct bytes frame_answer(enum header header, const struct bytes *request, const struct bytes *data)
{
    return assemble(header, request->data + FRAME_BODY, 2, data);
}

bool frame_is_header(uint8_t byte)
{
    return byte == HEADER_ACK || byte == HEADER_OPERATION || byte == HEADER_ENQUIRY ||
           byte == HEADER_REPLY;
}

bool frame_is_null(const struct bytes *frame)
{
    return frame->length == FRAME_MIN && !frame->data[FRAME_BODY] && !frame->data[FRAME_BODY + 1];
}

bool frame_has_code(const struct bytes *frame, const char *code)
{
    size_t length = strlen(code);
    return frame->length > FRAME_BODY + length &&
           memcmp(frame->data + FRAME_BODY, code, length) == 0;
}

struct bytes frame_data(const struct bytes *frame, size_t skip)
{
    size_t start = FRAME_BODY + skip;
    return bytes_of(frame->data + start, frame->length > start ? frame->length - start - 1 : 0);
}

const char *frame_danger(const struct bytes *frame)
{
    static const struct {
        const char *code, *risk;
        bool also_enquiry;
    } dangers[] = {
        {"SS", "a service command, which can spoil the factory data", true},
        {"LS", "network set-up, which can cut the projector off", false},
        {"SURS", "the protocol switch, which can cut the projector off", false},
    };
    for (size_t i = 0; i < COUNT_OF(dangers); i++) {
        size_t length = strlen(dangers[i].code);
        if (frame->length > FRAME_BODY + length &&
            strncasecmp((const char *)frame->data + FRAME_BODY, dangers[i].code, length) == 0 &&
            (dangers[i].also_enquiry || frame->data[0] == HEADER_OPERATION))
            return dangers[i].risk;
    }
    return NULL;
}

bool frame_reader_feed(struct frame_reader *reader, uint8_t byte)
{
    struct bytes *frame = &reader->frame;
    uint8_t previous = reader->previous;
    reader->previous = byte;
    if (reader->whole)
        frame->length = 0;
    reader->whole = false;

    /* 89 is never data, so it marks a start even in the middle of what seemed a frame. */
    if (byte == unit[0]) {
        frame->length = 0;
        if (frame_is_header(previous)) {
            bytes_add_byte(frame, previous);
            bytes_add_byte(frame, byte);
        }
        return false;
    }
    if (frame->length == 0)
        return false;
    bytes_add_byte(frame, byte);
    if ((frame->length == FRAME_BODY && byte != unit[1]) || frame->length > FRAME_MAX ||
        (byte == FRAME_END && frame->length < FRAME_MIN))
        frame->length = 0;
    else
        reader->whole = byte == FRAME_END;
    return reader->whole;
}

bool frame_reader_is_inside(const struct frame_reader *reader)
{
    return !reader->whole && (reader->frame.length > 0 || frame_is_header(reader->previous));
}
