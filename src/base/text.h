/* Strings: one that grows, one that is returned by value, and making any of them safe to show. */
#ifndef DILA_BASE_TEXT_H
#define DILA_BASE_TEXT_H

#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>

/* Starts zeroed. The owner calls text_free. */
struct text {
    char *data;
    size_t length, capacity;
};

void text_add(struct text *text, const char *data, size_t length);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(struct text *text, const char *format, va_list args) PRINTF_LIKE(2, 0);
/* Adds `string` with control characters and broken UTF-8 spelled as \xNN. Newlines stay. */
void text_add_printable(struct text *text, const char *string);
/* Never NULL. */
const char *text_string(const struct text *text);
void text_clear(struct text *text);
void text_free(struct text *text);

/* Writes a printable form of `string` and a newline. */
void print_line(FILE *stream, const char *string);

/* A short string that needs no freeing. What does not fit is cut. */
struct phrase {
    char text[256];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1, 2);
/* Bytes from a peer, with all but printable ASCII spelled as \xNN. */
struct phrase phrase_of_bytes(const uint8_t *data, size_t length);
/* The local date or time now, in a format of strftime. */
struct phrase phrase_of_now(const char *format);
/* The first `digits` hex digits of the SHA-256. */
struct phrase phrase_of_digest(const void *data, size_t length, int digits);

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);
/* Whether `word` is one of the space-separated words of `list`. */
bool has_word(const char *list, const char *word);
/* Cuts white space from both ends, in place. */
char *trim(char *string);
/* The last line that is not blank, trimmed in place. */
char *last_line(char *text);
/* Bytes in the UTF-8 character at `string`, or 0 if it is broken. */
size_t utf8_length(const char *string);

#endif
