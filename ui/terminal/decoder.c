#include "ui/terminal/decoder.h"

#include <stdlib.h>
#include <string.h>

#define ESCAPE_WAIT MS(25)
#define SPLIT_WAIT MS(700)
#define PASTE_TAIL MS(30)
#define BRACKET_WAIT SECONDS(3)

static void emit(struct decoder *decoder, struct keypress key, usec now)
{
    key.pasted = now < decoder->pasting_until;
    decoder->deliver(decoder->owner, &key);
}

static void emit_code(struct decoder *decoder, int code, usec now)
{
    if (code)
        emit(decoder, (struct keypress){.code = code}, now);
}

static void enter(struct decoder *decoder, int state, usec deadline)
{
    decoder->state = state;
    decoder->deadline = deadline;
    decoder->length = 0;
}

static int letter_key(char letter)
{
    static const char letters[] = "ABCDHFZEGMPQRS";
    static const int codes[] = {K_UP,     K_DOWN,   K_RIGHT, K_LEFT, K_HOME,   K_END,    K_BACK_TAB,
                                K_CENTER, K_CENTER, K_ENTER, K_F1,   K_F1 + 1, K_F1 + 2, K_F1 + 3};
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? codes[found - letters] : 0;
}

static int numbered_key(long number)
{
    static const int low[] = {0,         K_HOME,      K_INSERT, K_DELETE, K_END,
                              K_PAGE_UP, K_PAGE_DOWN, K_HOME,   K_END};
    if (number > 0 && number < (long)COUNT_OF(low))
        return low[number];
    if (number < 11 || number > 24 || number == 16 || number == 22)
        return 0;
    return K_F1 + (int)number - 11 - (number > 16) - (number > 22);
}

static void emit_mouse(struct decoder *decoder, long button, long column, long row, usec now)
{
    int code = button == 0 ? K_CLICK : button == 64 ? K_WHEEL_UP : button == 65 ? K_WHEEL_DOWN : 0;
    if (code && row > 0 && row < 10000 && column > 0 && column < 10000)
        emit(decoder,
             (struct keypress){.code = code, .row = (int)row - 1, .column = (int)column - 1}, now);
}

static void finish_sequence(struct decoder *decoder, usec now)
{
    const char *text = decoder->sequence;
    char last = text[decoder->length - 1], *at;
    enter(decoder, DECODE_PLAIN, 0);
    if (starts_with(text, "[M")) {
        emit_mouse(decoder, (uint8_t)text[2] - 32, (uint8_t)text[3] - 32, (uint8_t)text[4] - 32,
                   now);
    } else if (starts_with(text, "[<")) {
        long button = strtol(text + 2, &at, 10), column = strtol(at + (*at == ';'), &at, 10);
        if (last == 'M')
            emit_mouse(decoder, button, column, strtol(at + (*at == ';'), NULL, 10), now);
    } else if (starts_with(text, "[[")) { /* the Linux console's F1 to F5 */
        emit_code(decoder, K_F1 + last - 'A', now);
    } else if (strcmp(text, "[200~") == 0 || strcmp(text, "[201~") == 0) {
        decoder->bracketed = text[3] == '0';
        decoder->pasting_until = decoder->bracketed ? now + BRACKET_WAIT : 0;
    } else {
        emit_code(decoder,
                  last == '~' ? numbered_key(strtol(text + 1, NULL, 10)) : letter_key(last), now);
    }
}

/* What followed an Esc was typed after all. */
static void give_up_sequence(struct decoder *decoder, usec now)
{
    size_t length = strspn(decoder->sequence, "[O") >= decoder->length ? decoder->length : 0;
    enter(decoder, DECODE_PLAIN, 0);
    for (size_t i = 0; i < length; i++)
        emit_code(decoder, decoder->sequence[i], now);
}

/* False if the byte is no part of the sequence. */
static bool extend_sequence(struct decoder *decoder, uint8_t byte, usec now)
{
    char *text = decoder->sequence;
    bool mouse = starts_with(text, "[M"), console = starts_with(text, "[[");
    bool fits = mouse || (console        ? byte >= 'A' && byte <= 'E'
                          : *text == 'O' ? letter_key((char)byte) != 0
                                         : byte >= ' ' && byte < 0x7F);
    if (!fits || decoder->length + 1 == sizeof decoder->sequence) {
        give_up_sequence(decoder, now);
        return false;
    }
    text[decoder->length++] = (char)byte;
    text[decoder->length] = '\0';
    decoder->deadline = now + SPLIT_WAIT;
    bool opening = decoder->length == 2 && *text == '[' && (byte == '[' || byte == 'M');
    if (mouse ? decoder->length == 5 : byte >= '@' && !opening)
        finish_sequence(decoder, now);
    return true;
}

static void take(struct decoder *decoder, uint8_t byte, usec now)
{
    if (decoder->state == DECODE_SEQUENCE && extend_sequence(decoder, byte, now))
        return;
    if (decoder->state != DECODE_PLAIN && (byte == '[' || byte == 'O')) {
        enter(decoder, DECODE_SEQUENCE, now + SPLIT_WAIT);
        decoder->sequence[decoder->length++] = (char)byte;
        decoder->sequence[1] = '\0';
        return;
    }
    if (decoder->state == DECODE_ESCAPE)
        emit_code(decoder, K_ESCAPE, now);
    if (byte == K_ESCAPE) {
        enter(decoder, DECODE_ESCAPE, now + ESCAPE_WAIT);
        return;
    }
    enter(decoder, DECODE_PLAIN, 0);
    emit_code(decoder, byte == '\b' ? K_BACKSPACE : byte == '\n' ? K_ENTER : byte, now);
}

/* For terminals that do not mark a paste: nobody types so many different letters in an instant.
 * A burst that opens the console or the finder first is harmless, and is let through. */
static bool looks_pasted(const uint8_t *data, size_t length)
{
    bool seen[256] = {false};
    size_t different = 0;
    if (length < 6 || memchr(data, K_ESCAPE, length) || memchr(data, ':', 2) ||
        memchr(data, '/', 2))
        return false;
    for (size_t i = 0; i < length; i++) {
        different += !seen[data[i]];
        seen[data[i]] = true;
    }
    return different >= 5;
}

void decoder_expire(struct decoder *decoder, usec now)
{
    if (!decoder->deadline || now < decoder->deadline)
        return;
    if (decoder->state == DECODE_ESCAPE) {
        enter(decoder, DECODE_AFTER_ESCAPE, now + SPLIT_WAIT);
        emit_code(decoder, K_ESCAPE, now);
    } else {
        give_up_sequence(decoder, now);
    }
}

void decoder_feed(struct decoder *decoder, const uint8_t *data, size_t length, usec now)
{
    if (now < decoder->pasting_until)
        decoder->pasting_until = now + (decoder->bracketed ? BRACKET_WAIT : PASTE_TAIL);
    else if (decoder->state != DECODE_SEQUENCE && looks_pasted(data, length))
        decoder->pasting_until = now + PASTE_TAIL;
    decoder->bracketed = decoder->bracketed && now < decoder->pasting_until - PASTE_TAIL;
    for (size_t i = 0; i < length; i++)
        take(decoder, data[i], now);
}
