/* Goes to other picture modes and banks, and finds the way back. */
#ifndef DILA_PROJECTOR_WALK_H
#define DILA_PROJECTOR_WALK_H

#include "projector/projector.h"

/* Set `projector`, and zero the rest. */
struct walk {
    struct projector *projector;
    struct place at;   /* what has been selected */
    struct place home; /* what each of those selectors was before */
};

/* Selects only what differs. A selection that does not take is STATUS_UNEXPECTED. */
bool walk_to(struct walk *walk, const struct place *place, struct error *error);
/* Puts every selector back, even when cancelled. `ok` is how the work went: its error is kept. */
bool walk_home(struct walk *walk, bool ok, struct error *error);

/* Where the copy of `setting` now in use lives. Selectors that cannot be read are left out. */
bool place_in_use(struct projector *projector, const struct setting *setting, struct place *place,
                  struct error *error);

#endif
