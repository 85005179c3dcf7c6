/* The one reader of text that people saved. Whatever the encoding and the line ends, it gives UTF-8
 * with LF. */
#ifndef DILA_FORMAT_TEXTFILE_H
#define DILA_FORMAT_TEXTFILE_H

#include "base/error.h"
#include "base/text.h"

enum { TEXT_LIMIT = 16 * 1024 * 1024 };

/* "-" is standard input. NULL on failure. The caller frees. */
char *textfile_read(const char *path, struct error *error);
/* The same for bytes already read. `name` is for errors. */
char *textfile_decode(const uint8_t *data, size_t length, const char *name, struct error *error);

/* Adds the file as it is. The owner frees `bytes`, also after a failure. */
bool textfile_read_bytes(const char *path, struct text *bytes, struct error *error);
bool bytes_are_icc_profile(const struct text *bytes);

struct lines {
    char *rest;
    size_t number;
};

/* `text` is cut up as its lines are taken. */
struct lines lines_of(char *text);
/* The next line that is not blank, trimmed; NULL at the end. */
char *lines_next(struct lines *lines);
/* Cuts a # comment that is outside double quotes and starts a word, and trims. */
char *line_uncommented(char *line);
/* Cuts the first word off `*line`, and moves past the blanks after it. */
char *line_word(char **line);

#endif
