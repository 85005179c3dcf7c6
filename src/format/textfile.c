#include "format/textfile.h"
#include "base/portable.h"
#include "format/endings.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_utf8(const char *text)
{
    for (size_t length; *text; text += length)
        if (!(length = utf8_length(text)))
            return false;
    return true;
}

/* NULL for UTF-8. Without a mark, UTF-16 shows in the zero half of its ASCII characters. */
static const char *wide_encoding(const uint8_t *data, size_t length)
{
    if (length >= 4 && memcmp(data, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(data, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (length >= 2 && (memcmp(data, "\xFF\xFE", 2) == 0 || (data[0] && !data[1])))
        return "UTF-16LE";
    if (length >= 2 && (memcmp(data, "\xFE\xFF", 2) == 0 || (!data[0] && data[1])))
        return "UTF-16BE";
    return NULL;
}

static bool convert(struct text *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t left = text->length, capacity = 3 * left + 1, room = capacity - 1;
    char *converted = allocate(capacity), *in = text->data, *out = converted;
    bool whole = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    iconv_close(converter);
    free(text->data);
    *text = (struct text){converted, (size_t)(out - converted), capacity};
    return whole;
}

/* Takes out, in place, what editors and word processors put in. */
static void tidy(char *text)
{
    static const struct {
        const char *found, *plain;
    } swaps[] = {
        {"\r\r\n", "\n"},      {"\r\n", "\n"},         {"\r", "\n"},
        {"\x1A", ""},          {"\xEF\xBB\xBF", ""},   {"\xE2\x80\x8B", ""},
        {"\xC2\xA0", " "},     {"\xE2\x80\xAF", " "},  {"\xE2\x88\x92", "-"},
        {"\xE2\x80\x93", "-"}, {"\xE2\x80\x9C", "\""}, {"\xE2\x80\x9D", "\""},
    };
    char *out = text;
    while (*text) {
        size_t i = *text >= ' ' && *text <= '~' ? COUNT_OF(swaps) : 0;
        while (i < COUNT_OF(swaps) && !starts_with(text, swaps[i].found))
            i++;
        if (i == COUNT_OF(swaps)) {
            *out++ = *text++;
            continue;
        }
        text += strlen(swaps[i].found);
        if (*swaps[i].plain)
            *out++ = *swaps[i].plain;
    }
    *out = '\0';
}

bool bytes_are_icc_profile(const struct text *bytes)
{
    return bytes->length >= 128 && memcmp(bytes->data + 36, "acsp", 4) == 0 &&
           memchr(bytes->data, 0, 128);
}

/* Takes over the text. */
static char *decode(struct text *text, const char *name, struct error *error)
{
    if (bytes_are_icc_profile(text)) {
        text_free(text);
        error_set(error, STATUS_USAGE,
                  "%s is an ICC profile, whose curves \"curve put\" takes from a plain file; its "
                  "readings are in the .ti3 that it was made from",
                  name);
        return NULL;
    }
    const char *wide = wide_encoding((const uint8_t *)text->data, text->length);
    bool readable = !wide || convert(text, wide);
    readable = readable && strlen(text->data) == text->length;
    /* Any other code page agrees on ASCII, and only comments and labels go beyond it. */
    if (readable && !is_utf8(text->data))
        readable = convert(text, "ISO-8859-1");
    if (!readable) {
        error_set(error, STATUS_USAGE, "%s is not a text file%s", name,
                  starts_with(text->data, "PK") ? "; save it as CSV" : "");
        text_free(text);
        return NULL;
    }
    tidy(text->data);
    return text->data;
}

char *textfile_decode(const uint8_t *data, size_t length, const char *name, struct error *error)
{
    struct text text = {0};
    text_add(&text, (const char *)data, length);
    return decode(&text, name, error);
}

static bool read_all(int fd, const char *path, struct text *text, struct error *error)
{
    struct stat about;
    bool too_large = fstat(fd, &about) == 0 && S_ISREG(about.st_mode) && about.st_size > TEXT_LIMIT;
    char chunk[16384];
    ssize_t count = 0;
    text_add(text, "", 0);
    while (!too_large && (count = read(fd, chunk, sizeof chunk)) > 0) {
        too_large = text->length + (size_t)count > TEXT_LIMIT;
        if (!too_large)
            text_add(text, chunk, (size_t)count);
    }
    if (too_large)
        return fail_usage(error, "%s is larger than the limit of 16 MB", path);
    if (count < 0 && errno == EINTR)
        return fail_cancelled(error);
    return count == 0 || fail_usage(error, "cannot read %s: %s", path, strerror(errno));
}

bool textfile_read_bytes(const char *path, struct text *bytes, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    int fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return fail_usage(error, "cannot read %s: %s", path, strerror(errno));
    bool whole = ending_check_input(path, error) && read_all(fd, path, bytes, error);
    if (!standard)
        close(fd);
    return whole;
}

char *textfile_read(const char *path, struct error *error)
{
    struct text text = {0};
    if (textfile_read_bytes(path, &text, error))
        return decode(&text, path, error);
    text_free(&text);
    return NULL;
}

struct lines lines_of(char *text)
{
    struct lines lines = {0};
    lines.rest = text;
    return lines;
}

char *lines_next(struct lines *lines)
{
    while (lines->rest && *lines->rest) {
        char *line = trim(cut_at(&lines->rest, "\n"));
        lines->number++;
        if (*line)
            return line;
    }
    return NULL;
}

char *line_uncommented(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        quoted ^= *at == '"';
        if (*at == '#' && !quoted && (at == line || at[-1] == ' ' || at[-1] == '\t')) {
            *at = '\0';
            break;
        }
    }
    return trim(line);
}

char *line_word(char **line)
{
    char *word = *line, *end = word + strcspn(word, " \t");
    *line = end + strspn(end, " \t");
    *end = '\0';
    return word;
}
