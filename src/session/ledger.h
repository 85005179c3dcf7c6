/* Accounts for the frames that may still be answered. Does no I/O.
 *
 * An answer names only two letters of its command, and the projector works in order. So a frame
 * that went unanswered is followed by a marker: a frame that is always answered, with letters that
 * nothing before it has. Once a marker is answered, nothing sent before it will be. Time proves
 * nothing, and markers of one kind cannot be told apart, so an answer is credited to the oldest. */
#ifndef DILA_SESSION_LEDGER_H
#define DILA_SESSION_LEDGER_H

#include "base/base.h"

enum marker { MARKER_NONE, MARKER_NULL, MARKER_POWER, MARKER_MODEL };

/* Zeroed, nothing is outstanding. In order of sending: echoes, what is owed, the markers. */
struct ledger {
    enum marker echo; /* of the last round, whose spare markers may still be answered */
    unsigned echoes;
    bool owed;          /* a frame that is no marker */
    uint8_t letters[2]; /* of the first such frame */
    bool owed_others;   /* more of them, which could not wait */
    bool owed_behind;   /* one of those follows a marker, so this round cannot settle it */
    enum marker marker;
    unsigned markers;
};

/* The marker whose letters `frame` has. */
enum marker marker_like(const struct bytes *frame);
struct bytes marker_frame(enum marker marker);

/* Whether an answer with the letters of `request` could then be its own and no other's. */
bool ledger_is_clear_for(const struct ledger *ledger, const struct bytes *request);
void ledger_sent(struct ledger *ledger, const struct bytes *request);
/* The request was sent when the ledger was clear for it, and has its answer. */
void ledger_answered(struct ledger *ledger);
/* Counts one more marker as sent, and says which. */
enum marker ledger_next_marker(struct ledger *ledger);

enum booking {
    BOOKED_MARKER,  /* it ends the round */
    BOOKED_EARLIER, /* it can be the answer to something that was sent */
    BOOKED_NOTHING, /* nobody asked for it */
};

/* Books a frame that is not the awaited answer. */
enum booking ledger_heard(struct ledger *ledger, const struct bytes *frame);

#endif
