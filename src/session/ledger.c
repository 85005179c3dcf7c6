#include "session/ledger.h"

#include "protocol/frame.h"

#include <string.h>

static enum marker marker_with(const uint8_t *letters)
{
    return memcmp(letters, "\0", 2) == 0   ? MARKER_NULL
           : memcmp(letters, "PW", 2) == 0 ? MARKER_POWER
           : memcmp(letters, "MD", 2) == 0 ? MARKER_MODEL
                                           : MARKER_NONE;
}

enum marker marker_like(const struct bytes *frame)
{
    return marker_with(frame->data + FRAME_BODY);
}

struct bytes marker_frame(enum marker marker)
{
    return marker == MARKER_NULL
               ? frame_null()
               : frame_build(HEADER_ENQUIRY, marker == MARKER_POWER ? "PW" : "MD", NULL);
}

bool ledger_is_clear_for(const struct ledger *ledger, const struct bytes *request)
{
    return !ledger->owed && !ledger->markers &&
           !(ledger->echoes && marker_like(request) == ledger->echo);
}

void ledger_sent(struct ledger *ledger, const struct bytes *request)
{
    if (ledger->owed)
        ledger->owed_others = true;
    else
        memcpy(ledger->letters, request->data + FRAME_BODY, 2);
    ledger->owed = true;
    ledger->owed_behind = ledger->markers > 0;
}

void ledger_answered(struct ledger *ledger)
{
    *ledger = (struct ledger){.echo = ledger->marker, .echoes = ledger->markers};
}

enum marker ledger_next_marker(struct ledger *ledger)
{
    /* The echoes and the request rule out at most two of the three. */
    if (ledger->markers++ == 0)
        for (ledger->marker = MARKER_NULL;
             (ledger->echoes && ledger->marker == ledger->echo) ||
             (ledger->owed && ledger->marker == marker_with(ledger->letters));)
            ledger->marker++;
    return ledger->marker;
}

enum booking ledger_heard(struct ledger *ledger, const struct bytes *frame)
{
    enum marker marker = marker_like(frame);
    /* An enquiry is answered by its reply, not by the ack before it. */
    bool whole = marker == MARKER_NULL || frame->length > FRAME_MIN;
    if (ledger->echoes && marker == ledger->echo) {
        ledger->echoes -= whole;
        return BOOKED_EARLIER;
    }
    if (ledger->markers && marker == ledger->marker) {
        if (!whole)
            return BOOKED_EARLIER;
        *ledger = (struct ledger){.echo = marker,
                                  .echoes = ledger->markers - 1,
                                  .owed = ledger->owed_behind,
                                  .letters = {'?', '?'},
                                  .owed_others = ledger->owed_behind};
        return BOOKED_MARKER;
    }
    return ledger->owed && (ledger->owed_others ||
                            memcmp(frame->data + FRAME_BODY, ledger->letters, 2) == 0)
               ? BOOKED_EARLIER
               : BOOKED_NOTHING;
}
