/* Where in the projector a value lives: a picture mode or an installation mode, and within it
 * a bank. */
#ifndef DILA_CATALOG_PLACE_H
#define DILA_CATALOG_PLACE_H

#include "catalog/spelling.h"

enum { PLACE_DEPTH = 4 };

/* The selectors' values under which a setting's copy is in use, outermost first. */
struct place {
    size_t depth;
    struct selection {
        const struct setting *setting;
        char text[32]; /* a spelling */
    } steps[PLACE_DEPTH];
};

void place_add(struct place *place, const struct setting *setting, const char *text);
void place_add_value(struct place *place, const struct value *value,
                     const struct identity *identity);
/* Its first `depth` steps. */
struct place place_outer(const struct place *place, size_t depth);
/* The value that it gives a selector, or NULL. */
const char *place_selection(const struct place *place, const struct setting *selector);
/* How many steps the two share, from the outermost. */
size_t place_shared(const struct place *a, const struct place *b);
bool place_equal(const struct place *a, const struct place *b);
/* Whether both lead to the same copy of a value. A custom bank is one for all picture modes. */
bool place_same_store(const struct place *a, const struct place *b);
/* "picture-mode cinema, gamma custom-1" */
struct phrase place_text(const struct place *place);
/* "[picture-mode cinema] ", or nothing for the empty place. */
struct phrase place_prefix(const struct place *place);
/* Fails, saying how to get there, unless the gamma tables can be reached at `place`. */
bool place_has_tables(const struct place *place, const struct identity *identity,
                      struct error *error);

/* Fills `chain` with the selectors above `setting` on the model, outermost first; gives how many.
 */
size_t place_selectors(const struct setting *setting, const struct identity *identity,
                       const struct setting *chain[PLACE_DEPTH]);

#endif
