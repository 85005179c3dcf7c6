/* Matches names as people type them, and finds the nearest right spelling of a wrong one. */
#ifndef DILA_BASE_NAMES_H
#define DILA_BASE_NAMES_H

#include "base/error.h"

/* Ignores case, hyphens, underscores, colons and spaces, and takes "colour" for "color". */
bool name_equal(const char *typed, const char *name);
bool name_starts(const char *name, const char *typed);
bool name_contains(const char *name, const char *typed);

enum { NEAREST_MAX = 3 };

/* Set `typed`, offer every right name, then append the best to an error. Names are borrowed. */
struct nearest {
    const char *typed;
    const char *names[NEAREST_MAX];
    size_t count, distance;
};

void nearest_offer(struct nearest *nearest, const char *name);
/* Appends `; did you mean "x"?`. False if nothing was near. */
bool nearest_append(const struct nearest *nearest, struct error *error);

/* Looks `typed` up in an array whose items begin with a `const char *name`. */
const void *name_lookup(const char *what, const char *typed, const void *items, size_t count,
                        size_t item_size, struct error *error);
#define NAME_LOOKUP(what, typed, array, error) \
    name_lookup(what, typed, array, COUNT_OF(array), sizeof((array)[0]), error)

#endif
