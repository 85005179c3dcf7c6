/* Moves the lens, by direct commands where the model has them and by handset keys elsewhere. */
#ifndef DILA_PROJECTOR_LENS_H
#define DILA_PROJECTOR_LENS_H

#include "projector/projector.h"

/* Whether direct commands are known to work, without asking. */
bool lens_has_motors(const struct projector *projector);

bool lens_step(struct projector *projector, const struct direction *direction, struct error *error);
/* How long to run: for `duration`, or if that is 0, until a time that another task keeps moving. */
struct lens_hold {
    usec duration, until;
};

/* Always ends with the motor stopped, or with an error that says that it may not be. */
bool lens_run(struct projector *projector, const struct direction *direction,
              struct lens_hold *hold, struct error *error);

#endif
