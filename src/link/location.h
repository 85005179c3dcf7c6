/* Where a projector really is, however that was spelled. */
#ifndef DILA_LINK_LOCATION_H
#define DILA_LINK_LOCATION_H

#include "link/claim.h"
#include "link/net.h"

/* The device with its links resolved, or a numeric address and port. False, with the spelling, if
 * that cannot be found now. An address at which this user's "dila serve" listens gives the
 * projector's behind it in `behind`, which is otherwise the same. */
bool location_find(struct loop *loop, const struct target *target, struct phrase *location,
                   struct phrase *behind);
/* Makes known that `listener` leads to `location`, until the claim is released. */
void location_announce(struct claim *claim, const struct endpoint *listener, const char *location);

#endif
