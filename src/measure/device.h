/* What meters and pattern sources have in common: how one is named, and how it reaches a person. */
#ifndef DILA_MEASURE_DEVICE_H
#define DILA_MEASURE_DEVICE_H

#include "base/error.h"
#include "base/text.h"
#include "link/target.h"
#include "loop/loop.h"

/* The person at the keyboard. */
struct attendant {
    void (*tell)(void *owner, const char *news);
    /* Waits for a line. False if cancelled, or if there is nobody to type one. */
    bool (*enter)(void *owner, const char *prompt, struct phrase *answer);
    void *owner;
};

/* What a device is opened with. The strings are borrowed while it opens. */
struct device_setup {
    struct loop *loop;
    struct attendant attendant;
    const char *argument;   /* what follows the colon, or "" */
    struct address address; /* to listen on, or to connect to */
    bool video_levels;
    int bits;              /* 8 or 10; 0 for the source's usual */
    double window;         /* the patch's share of the screen's area, from 0 to 1 */
    const char *busy_port; /* the projector's serial port, or NULL */
};

enum device_argument {
    ARGUMENT_NONE,
    ARGUMENT_OPTIONS,
    ARGUMENT_COMMAND,
    ARGUMENT_LISTENER,
    ARGUMENT_HOST
};

struct device_kind {
    const char *name;
    enum device_argument argument;
    int usual_port;
};

/* Finds the kind that KIND[:ARGUMENT] names, and fills in the argument and the address. `kinds` is
 * an array whose items begin with a struct device_kind. */
const void *device_parse(const char *what, const char *text, const void *kinds, size_t count,
                         size_t item_size, struct device_setup *setup, struct error *error);
/* As attendant.enter, with an error. */
bool device_ask(const struct device_setup *setup, const char *prompt, struct phrase *answer,
                struct error *error);

/* How long a person may take to connect a pattern generator, or to open the page. */
#define CONNECT_LIMIT SECONDS(300)

#endif
