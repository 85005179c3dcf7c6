/* Line editing by readline, with history and completion, for the console and for dila shell. Its
 * state is global because readline's is. */
#ifndef DILA_UI_INPUT_EDITOR_H
#define DILA_UI_INPUT_EDITOR_H

#include "command/complete.h"

/* For the full screen, which draws the line itself and feeds it the keys. */
struct editor_host {
    /* Offers what only the host knows. True if nothing else applies. */
    bool (*complete)(const void *owner, struct completion *completion, char *const *words,
                     size_t count, const char *partial);
    const void *owner;
};

/* Both are borrowed. With no host, readline has the terminal. Starting twice does nothing. */
void editor_start(const struct identity *identity, const struct editor_host *host);
void editor_stop(void);

void editor_begin(const char *prompt);
void editor_end(void);
/* Both are true when the line is done. `*line` is then NULL at the end of input; the caller frees.
 */
bool editor_read(char **line);
bool editor_feed(int byte, char **line);

/* With a host: the line, the cursor's place in it, and what the last Tab could not choose between.
 */
const char *editor_line(size_t *point);
const char *editor_choices(void);

#endif
