#include "base/text.h"

#include <ctype.h>
#include <sha2.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void reserve(struct text *text, size_t extra)
{
    if (text->data && text->length + extra < text->capacity)
        return;
    size_t capacity = GREATER(text->capacity * 2, text->length + extra + 64);
    char *data = allocate(capacity);
    if (text->data)
        memcpy(data, text->data, text->length);
    free(text->data);
    text->data = data;
    text->capacity = capacity;
}

void text_add(struct text *text, const char *data, size_t length)
{
    reserve(text, length);
    memcpy(text->data + text->length, data, length);
    text->length += length;
    text->data[text->length] = '\0';
}

void text_vprintf(struct text *text, const char *format, va_list args)
{
    va_list again;
    va_copy(again, args);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        return;
    reserve(text, (size_t)length);
    vsnprintf(text->data + text->length, (size_t)length + 1, format, args);
    text->length += (size_t)length;
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    text_vprintf(text, format, args);
    va_end(args);
}

size_t utf8_length(const char *string)
{
    const uint8_t *s = (const uint8_t *)string;
    if (s[0] < 0x80)
        return 1;
    if (s[0] < 0xC2 || s[0] > 0xF4)
        return 0;
    size_t length = s[0] < 0xE0 ? 2 : s[0] < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((s[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (s[0] == 0xE0 && s[1] < 0xA0) || (s[0] == 0xF0 && s[1] < 0x90);
    bool no_character = (s[0] == 0xED && s[1] > 0x9F) || (s[0] == 0xF4 && s[1] > 0x8F) ||
                        (s[0] == 0xEF && s[1] == 0xBF && s[2] > 0xBD);
    return overlong || no_character ? 0 : length;
}

void text_add_printable(struct text *text, const char *string)
{
    while (*string) {
        const uint8_t *s = (const uint8_t *)string;
        size_t length = utf8_length(string);
        bool control = (s[0] < ' ' && s[0] != '\n' && s[0] != '\t') || s[0] == 0x7F ||
                       (s[0] == 0xC2 && s[1] < 0xA0);
        if (control || length == 0) {
            text_printf(text, "\\x%02X", s[0]);
            length = 1;
        } else {
            text_add(text, string, length);
        }
        string += length;
    }
}

const char *text_string(const struct text *text)
{
    return text->data ? text->data : "";
}

void text_clear(struct text *text)
{
    text->length = 0;
    if (text->data)
        text->data[0] = '\0';
}

void text_free(struct text *text)
{
    free(text->data);
    *text = (struct text){0};
}

void print_line(FILE *stream, const char *string)
{
    struct text safe = {0};
    text_add_printable(&safe, string);
    fprintf(stream, "%s\n", text_string(&safe));
    fflush(stream);
    text_free(&safe);
}

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list args;
    va_start(args, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, args);
    va_end(args);
    return phrase;
}

struct phrase phrase_of_bytes(const uint8_t *data, size_t length)
{
    struct phrase phrase = {""};
    size_t used = 0;
    for (size_t i = 0; i < length && used + 5 < sizeof phrase.text; i++) {
        if (data[i] >= ' ' && data[i] < 0x7F)
            phrase.text[used++] = (char)data[i];
        else
            used += (size_t)snprintf(phrase.text + used, 5, "\\x%02X", data[i]);
    }
    return phrase;
}

struct phrase phrase_of_now(const char *format)
{
    struct phrase now = {""};
    struct tm local;
    strftime(now.text, sizeof now.text, format, localtime_r(&(time_t){time(NULL)}, &local));
    return now;
}

struct phrase phrase_of_digest(const void *data, size_t length, int digits)
{
    char digest[SHA256_DIGEST_STRING_LENGTH];
    return phrase_of("%.*s", digits, SHA256Data(data, length, digest));
}

bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix)
{
    size_t length = strlen(string), tail = strlen(suffix);
    return length >= tail && strcmp(string + length - tail, suffix) == 0;
}

bool has_word(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = list; length && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

char *trim(char *string)
{
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length && isspace((unsigned char)string[length - 1]))
        string[--length] = '\0';
    return string;
}

char *last_line(char *text)
{
    text = trim(text);
    char *newline = strrchr(text, '\n');
    return newline ? trim(newline + 1) : text;
}
