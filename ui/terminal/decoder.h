/* Turns the terminal's bytes into keys. Does no I/O.
 *
 * ncurses would wait inside getch to tell Esc from the start of an arrow key. Here Esc acts almost
 * at once, and if the rest of an arrow does come after it, that is still an arrow and never the
 * letters that it is made of. */
#ifndef DILA_UI_TERMINAL_DECODER_H
#define DILA_UI_TERMINAL_DECODER_H

#include "ui/terminal/keys.h"

/* Set `deliver` and `owner`, and zero the rest. */
struct decoder {
    void (*deliver)(void *owner, const struct keypress *key);
    void *owner;
    enum { DECODE_PLAIN, DECODE_ESCAPE, DECODE_AFTER_ESCAPE, DECODE_SEQUENCE } state;
    char sequence[32];
    size_t length;
    usec deadline; /* for decoder_expire; 0 if nothing is pending */
    bool bracketed;
    usec pasting_until;
};

/* `data` is what came in one read. */
void decoder_feed(struct decoder *decoder, const uint8_t *data, size_t length, usec now);
void decoder_expire(struct decoder *decoder, usec now);

#endif
