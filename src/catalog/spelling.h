/* Values as they are stored: text that gives back exactly the data it was made from, and the place
 * in the projector (picture mode, bank) that it belongs to. */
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

enum { PLACE_DEPTH = 4 };

/* The selectors' values under which a setting's copy is in use, outermost first. */
struct place {
    size_t depth;
    struct selection {
        const struct setting *setting;
        char text[32];
    } steps[PLACE_DEPTH];
};

void place_add(struct place *place, const struct setting *setting, const char *text);
/* How many steps the two share, from the outermost. */
size_t place_shared(const struct place *a, const struct place *b);
bool place_equal(const struct place *a, const struct place *b);
/* "picture-mode cinema, gamma custom-1" */
struct phrase place_text(const struct place *place);

#endif
