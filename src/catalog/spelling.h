/* Values as they are stored: text that gives back exactly the data it was made from. */
#ifndef DILA_CATALOG_SPELLING_H
#define DILA_CATALOG_SPELLING_H

#include "catalog/value.h"

/* The usual words where they are exact, else raw:HEX. A name is in quotes, a table is its numbers.
 * The caller frees. */
char *spelling_of(const struct value *value, const struct identity *identity);
char *spelling_of_raw(const struct value *value);
bool spelling_parse(const struct setting *row, const struct identity *identity, const char *text,
                    struct value *value, struct error *error);
/* False for a table of unconfirmed layout that is not just as it was read from a projector. */
bool spelling_is_trusted(const struct value *value, const struct identity *identity,
                         const char *text);

#endif
