/* Tells one projector from another of its kind: by its MAC address, or else by where it is. */
#ifndef DILA_PROJECTOR_UNIT_H
#define DILA_PROJECTOR_UNIT_H

#include "projector/projector.h"

/* Asks for the model and the MAC address, unless there has been no reconnect since it last did. If
 * they are another projector's, all that was known is forgotten, and `takeovers` counts it. */
bool unit_recognise(struct projector *projector, struct error *error);
/* The same, but it asks nothing while the first connection lasts. */
bool unit_check_again(struct projector *projector, struct error *error);
struct unit unit_of(const struct projector *projector);
/* A word that is the same however this projector is reached: "NZ8-E0DADC0A1B2C". */
struct phrase unit_key(const struct projector *projector);
/* The same, after what the person calls it: "cinema-NZ8-E0DADC0A1B2C". */
struct phrase unit_name(const struct projector *projector);

#endif
