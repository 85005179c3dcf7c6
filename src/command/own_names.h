/* Memories and user picture modes by the names that their owner gave them. */
#ifndef DILA_COMMAND_OWN_NAMES_H
#define DILA_COMMAND_OWN_NAMES_H

#include "command/verb.h"

enum naming {
    NAMING_NONE, /* no such name; the error is left as it was */
    NAMING_FOUND,
    NAMING_LATER, /* this is a check, and the names cannot be read yet */
    NAMING_FAILED,
};

/* For a value that is no number and no built-in name of the model. `*choice` gets the one that has
 * it as its name. */
enum naming own_name_find(struct call *call, const struct setting *selector, const char *typed,
                          const char **choice);

#endif
