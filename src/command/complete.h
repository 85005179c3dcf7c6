/* Completion, from the verb table and the catalogue. It opens no connection. */
#ifndef DILA_COMMAND_COMPLETE_H
#define DILA_COMMAND_COMPLETE_H

#include "catalog/model.h"

/* Set `identity`, and zero the rest. The owner calls completion_free. */
struct completion {
    struct identity identity; /* unless the words name another */
    char **items;
    size_t count;
    bool files; /* a file name belongs here */
};

/* `words` are those of one command, before the one being typed. */
void complete_words(struct completion *completion, char *const *words, size_t count,
                    const char *partial);
/* Adds `word` if it starts with `partial` and is not there yet. */
void completion_offer(struct completion *completion, const char *partial, const char *word);
void completion_offer_words(struct completion *completion, const char *partial, const char *words);
void completion_free(struct completion *completion);

#endif
