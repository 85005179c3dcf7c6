#include "protocol/collector.h"

#include <string.h>

void collector_start(struct collector *collector, const struct bytes *request, enum expect expect,
                     size_t bare_size)
{
    *collector = (struct collector){
        .expecting = true,
        .expect = expect,
        .bare_size = bare_size,
    };
    memcpy(collector->letters, request->data + FRAME_BODY, 2);
}

static enum piece finish(struct collector *collector, struct bytes data)
{
    collector->reply = collector->piece;
    collector->data = data;
    collector->answered = true;
    collector->acked = collector->in_bare_bytes = false;
    return PIECE_ANSWER;
}

static enum piece take_bare(struct collector *collector, uint8_t byte)
{
    struct bytes *bare = &collector->piece;
    bytes_add_byte(bare, byte);
    /* No name has a byte above 7F, so this is the start of a frame. */
    if (collector->expect == EXPECT_NAME && bare->length == 2 && byte == 0x89) {
        collector->in_bare_bytes = false;
        frame_reader_feed(&collector->reader, bare->data[0]);
        frame_reader_feed(&collector->reader, byte);
        return PIECE_NONE;
    }
    return bare->length == collector->bare_size ? finish(collector, *bare) : PIECE_NONE;
}

static enum piece take_frame(struct collector *collector)
{
    const struct bytes *frame = &collector->piece;
    uint8_t header = frame->data[0];
    bool ours =
        collector->expecting && memcmp(frame->data + FRAME_BODY, collector->letters, 2) == 0;
    bool is_ack = header == HEADER_ACK && frame->length == FRAME_MIN;
    if (!ours)
        return PIECE_STRAY;
    if (is_ack && collector->expect == EXPECT_ACK)
        return finish(collector, (struct bytes){0});
    if (is_ack) {
        collector->acked = true;
        collector->in_bare_bytes = collector->expect != EXPECT_REPLY;
        return PIECE_ACK;
    }
    /* JVC's specification prints the firmware reply with an ack's header. */
    if ((collector->acked || (collector->answered && collector->expect == EXPECT_REPLY)) &&
        (header == HEADER_REPLY || header == HEADER_ACK))
        return finish(collector, frame_data(frame, 2));
    return PIECE_STRAY;
}

enum piece collector_feed(struct collector *collector, uint8_t byte)
{
    if (collector->in_bare_bytes) {
        if (collector->reader.whole) { /* the ack is still in `piece` */
            collector->reader = (struct frame_reader){0};
            collector->piece.length = 0;
        }
        return take_bare(collector, byte);
    }
    if (!frame_reader_feed(&collector->reader, byte))
        return PIECE_NONE;
    collector->piece = collector->reader.frame;
    return take_frame(collector);
}
