/* The words of the LAN greeting, and the forms of the password. Does no I/O. */
#ifndef DILA_PROTOCOL_GREETING_H
#define DILA_PROTOCOL_GREETING_H

#include "base/base.h"

enum { LAN_PORT = 20554, PASSWORD_MAX = 64 };

enum greeting_word { GREETING_NONE, GREETING_OK, GREETING_BUSY, GREETING_ACK, GREETING_NAK };

enum password_form {
    PASSWORD_SHA256, /* first, because trying it gives nothing away */
    PASSWORD_PLAIN,  /* padded to 10 bytes */
    PASSWORD_PLAIN_16,
    PASSWORD_NONE,
    PASSWORD_FORMS,
};

/* Starts zeroed. */
struct greeting_reader {
    char last[5];
};

/* The word that `byte` completes. Noise is skipped. */
enum greeting_word greeting_feed(struct greeting_reader *reader, uint8_t byte);
const char *greeting_spelling(enum greeting_word word);

/* Our PJREQ. Empty if `password` cannot be put in that form. 64 hex digits are the hash itself. */
struct bytes greeting_request(enum password_form form, const char *password);

/* For whoever stands in for a projector: the length of the PJREQ that `heard` starts with, if that
 * has `password` in any form; else 0. With an empty password, any PJREQ will do. */
size_t greeting_accepts(const struct bytes *heard, const char *password);

#endif
