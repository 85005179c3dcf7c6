#include "protocol/notation.h"

#include "protocol/frame.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void notation_write(struct text *out, enum notation notation, const struct bytes *bytes)
{
    static const struct {
        const char *open, *prefix, *between, *close;
    } styles[] = {
        [NOTATION_HEX] = {"", "", " ", ""},
        [NOTATION_CRESTRON] = {"", "\\x", "", "\\r"},
        [NOTATION_AMX] = {"SEND_STRING dvProj, \"", "$", ", ", "\""},
    };
    text_printf(out, "%s", styles[notation].open);
    for (size_t i = 0; i < bytes->length; i++)
        text_printf(out, "%s%s%02X", i ? styles[notation].between : "", styles[notation].prefix,
                    bytes->data[i]);
    text_printf(out, "%s", styles[notation].close);
}

static size_t hex_run(const char *at)
{
    return strspn(at, "0123456789abcdefABCDEF");
}

static void add_hex(struct bytes *bytes, const char *at, size_t digits)
{
    char pair[3] = "";
    memcpy(pair, at, LESSER(digits, 2));
    bytes_add_byte(bytes, (uint8_t)strtoul(pair, NULL, 16));
}

/* \x21\x89\x01PW1\n */
static bool read_escaped(const char *at, struct bytes *bytes, struct error *error)
{
    while (*at) {
        if (at[0] != '\\') {
            if (!strchr(" ,\"'", *at))
                bytes_add_byte(bytes, (uint8_t)*at);
            at++;
        } else if (tolower((unsigned char)at[1]) == 'x' && hex_run(at + 2) >= 2) {
            add_hex(bytes, at + 2, 2);
            at += 4;
        } else if (at[1] == 'n' || at[1] == 'r') {
            if (at[1] == 'n' || at[2 + strspn(at + 2, " \"'")])
                bytes_add_byte(bytes, at[1] == 'n' ? '\n' : '\r');
            at += 2;
        } else {
            return fail_usage(error, "\"%.4s\" is not \\x and two hex digits", at);
        }
    }
    return true;
}

/* 21 89 01, 218901, 0x21,0x89 and $21,$89,'PW1' */
static bool read_listed(const char *at, struct bytes *bytes, struct error *error)
{
    static const char separators[] = " \t\r\n,;:-\"";
    while (*(at += strspn(at, separators))) {
        const char *quote = *at == '\'' ? strchr(at + 1, '\'') : NULL;
        if (quote) {
            bytes_add(bytes, at + 1, (size_t)(quote - at - 1));
            at = quote + 1;
            continue;
        }
        size_t prefix = *at == '$' ? 1 : strncasecmp(at, "0x", 2) == 0 ? 2 : 0;
        size_t digits = hex_run(at + prefix);
        const char *end = at + prefix + digits;
        if (digits > 1 && end[-1] == '0' && tolower((unsigned char)*end) == 'x')
            digits--; /* that 0 starts the next 0x */
        int shown = (int)LESSER(strcspn(at, separators), 20);
        if (digits == 0)
            return fail_usage(error, "\"%.*s\" is not hex", shown, at);
        if (digits % 2 && !(prefix && digits == 1))
            return fail_usage(error, "\"%.*s\" has an odd number of hex digits", shown, at);
        for (size_t i = 0; i < digits; i += 2)
            add_hex(bytes, at + prefix + i, digits - i);
        at += prefix + digits;
    }
    return true;
}

bool notation_read(const char *text, struct bytes *bytes, struct error *error)
{
    bytes->length = 0;
    text += strspn(text, " \t");
    if (strncasecmp(text, "SEND_STRING", 11) == 0) {
        text = strchr(text, ',');
        if (!text)
            return fail_usage(error, "SEND_STRING needs a device, a comma and its bytes");
    }
    if (!(strchr(text, '\\') ? read_escaped : read_listed)(text, bytes, error))
        return false;
    return bytes->length > 0 || fail_usage(error, "there are no bytes in that");
}

bool notation_check_frame(const struct bytes *bytes, struct error *error)
{
    const uint8_t *data = bytes->data;
    if (bytes->length > FRAME_MAX)
        return fail_usage(error, "a frame has at most %d bytes", FRAME_MAX);
    if (!frame_is_header(data[0]))
        return fail_usage(error, "a frame starts with 21 (operation) or 3F (enquiry), not %02X",
                          data[0]);
    if (bytes->length < FRAME_BODY || data[1] != 0x89 || data[2] != 0x01)
        return fail_usage(error, "the header must be followed by the unit bytes 89 01");
    const uint8_t *end = memchr(data, FRAME_END, bytes->length);
    if (!end)
        return fail_usage(error, "a frame ends with 0A, and this ends with %02X",
                          data[bytes->length - 1]);
    if (end != data + bytes->length - 1)
        return fail_usage(error, "%02X follows the end byte 0A; give one frame at a time", end[1]);
    if (bytes->length < FRAME_MIN)
        return fail_usage(error, "the command needs at least two letters");
    for (size_t i = FRAME_BODY; i < bytes->length; i++)
        if (data[i] > 0x7F)
            return fail_usage(error, "byte %zu is %02X, but command and data are ASCII", i + 1,
                              data[i]);
    return true;
}
