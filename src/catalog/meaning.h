/* Says in words what a frame means. */
#ifndef DILA_CATALOG_MEANING_H
#define DILA_CATALOG_MEANING_H

#include "catalog/key.h"
#include "catalog/value.h"

/* What a request is about. At most one of `key` and `value.row` is set. */
struct subject {
    const struct key *key;
    struct value value; /* with no data for an enquiry */
};

struct subject meaning_subject(const struct identity *identity, const struct bytes *request);
/* The command that would send it, where there is one: "set power on", "press menu". */
struct phrase meaning_of_request(const struct identity *identity, const struct bytes *request);
/* `answer` is a frame or bare bytes. `request` is the one in flight, and may be empty. */
struct phrase meaning_of_answer(const struct identity *identity, const struct bytes *request,
                                const struct bytes *answer);

#endif
