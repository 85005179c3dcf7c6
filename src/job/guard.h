/* The one proof that the projector is still at a place. Whatever is saved, kept for undo or judged
 * is read or written between a look at its place and this proof. */
#ifndef DILA_JOB_GUARD_H
#define DILA_JOB_GUARD_H

#include "projector/read.h"

/* When a place was looked at, by the projector's own counts. */
struct moment {
    unsigned takeovers;
    uint64_t changes; /* UINT64_MAX if only the present values matter */
};

enum proof {
    PROOF_HOLDS,
    PROOF_MOVED, /* the error says from what to what */
    PROOF_LOST,  /* nothing can be read, or another projector answers */
};

struct moment guard_moment(const struct projector *projector);
/* Reads the selectors again, the outermost last. The place holds if each is as `place` has it, none
 * was seen otherwise after `since`, and the projector is the same one. A step with no text stands
 * for a selector that was silent, and has to be so still. */
enum proof guard_prove(struct projector *projector, const struct place *place, struct moment since,
                       struct error *error);

#endif
