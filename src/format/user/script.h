/* Splits a script into statements, and those into words. It knows `repeat` and `end`, and no verb.
 */
#ifndef DILA_FORMAT_USER_SCRIPT_H
#define DILA_FORMAT_USER_SCRIPT_H

#include "base/error.h"
#include "base/text.h"

enum { REPEAT_DEPTH = 16, STATEMENT_WORDS = 1024, SCRIPT_STATEMENTS = 1000000 };

enum statement_kind { STATEMENT_COMMAND, STATEMENT_REPEAT, STATEMENT_END };

struct statement {
    enum statement_kind kind;
    uint32_t line, first_word, word_count;
    uint32_t times, end; /* of a repeat; `end` is the index of its end */
};

/* Starts zeroed. The owner calls script_free, also after a failure. */
struct script {
    const char *name; /* borrowed; NULL for a line that a person typed */
    char *text;
    char **words;
    struct statement *statements;
    size_t count, word_count;
    bool from_argv;
    bool unfinished; /* it failed only for want of an end */
};

/* Takes over `text`. */
bool script_parse(char *text, const char *name, struct script *script, struct error *error);
/* One statement, of borrowed words. */
void script_of_words(char *const *words, size_t count, struct script *script);
void script_free(struct script *script);

char *const *statement_words(const struct script *script, const struct statement *statement);
/* Adds a word, in quotes if it would not otherwise be read back as it is. */
void script_quote(struct text *out, const char *word);
void statement_write(struct text *out, const struct script *script,
                     const struct statement *statement);

#endif
