#include "protocol/greeting.h"

#include <ctype.h>
#include <sha2.h>
#include <string.h>

static const char *const spellings[] = {"", "PJ_OK", "PJ_NG", "PJACK", "PJNAK"};

enum greeting_word greeting_feed(struct greeting_reader *reader, uint8_t byte)
{
    memmove(reader->last, reader->last + 1, sizeof reader->last - 1);
    reader->last[sizeof reader->last - 1] = (char)byte;
    for (enum greeting_word word = GREETING_OK; word <= GREETING_NAK; word++)
        if (memcmp(reader->last, spellings[word], sizeof reader->last) == 0)
            return word;
    return GREETING_NONE;
}

const char *greeting_spelling(enum greeting_word word)
{
    return spellings[word];
}

struct bytes greeting_request(enum password_form form, const char *password)
{
    if (form == PASSWORD_NONE)
        return bytes_of("PJREQ", 5);
    struct bytes request = bytes_of("PJREQ_", 6);
    size_t length = strlen(password), padded = form == PASSWORD_PLAIN ? 10 : 16;
    if (length == 0 || (form != PASSWORD_SHA256 && length > padded))
        return (struct bytes){0};

    if (length == SHA256_DIGEST_STRING_LENGTH - 1 &&
        strspn(password, "0123456789abcdefABCDEF") == length) {
        for (size_t i = 0; i < length; i++)
            bytes_add_byte(&request, (uint8_t)tolower((unsigned char)password[i]));
    } else if (form == PASSWORD_SHA256) {
        char digest[SHA256_DIGEST_STRING_LENGTH];
        struct bytes salted = bytes_of(password, length);
        bytes_add(&salted, "JVCKWPJ", 7);
        SHA256Data(salted.data, salted.length, digest);
        bytes_add(&request, digest, sizeof digest - 1);
    } else {
        bytes_add(&request, password, length);
        request.length += padded - length;
    }
    return request;
}

size_t greeting_accepts(const struct bytes *heard, const char *password)
{
    for (enum password_form form = *password ? 0 : PASSWORD_NONE;
         form < (*password ? PASSWORD_NONE : PASSWORD_FORMS); form++) {
        struct bytes right = greeting_request(form, password);
        /* Clients pad in several ways, and the rest passes for noise before the first frame. */
        while (right.length && !right.data[right.length - 1])
            right.length--;
        if (!right.length || heard->length < right.length)
            continue;
        unsigned differences = 0; /* every byte is compared, so that time tells nothing */
        for (size_t i = 0; i < right.length; i++)
            differences |= heard->data[i] ^ right.data[i];
        const bool ends =
            !*password || heard->length == right.length || !heard->data[right.length] ||
            (heard->length > right.length + 1 && heard->data[right.length + 1] == 0x89);
        if (!differences && ends)
            return right.length;
    }
    return 0;
}
