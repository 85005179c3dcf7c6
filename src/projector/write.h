/* Operations: setting values, and pressing keys. */
#ifndef DILA_PROJECTOR_WRITE_H
#define DILA_PROJECTOR_WRITE_H

#include "projector/projector.h"

/* Whether a model could be set to `typed`, from the catalogue alone. */
bool write_check(const struct identity *identity, const struct setting *setting, const char *typed,
                 unsigned how, struct value *value, struct error *error);
/* The row to write with. For an unverified setting, this asks the projector first. */
const struct setting *write_row(struct projector *projector, const struct setting *setting,
                                unsigned how, struct error *error);
/* Writes, and reads back where it can. A value that did not take is STATUS_UNEXPECTED. */
bool write_value(struct projector *projector, const struct value *value, struct error *error);
/* Writes a value in its stored spelling. */
bool write_spelled(struct projector *projector, const struct setting *setting, const char *text,
                   struct error *error);

bool write_key(struct projector *projector, const struct key *key, struct error *error);
/* Sends an operation that must not be repeated. `what` names it in an error. */
bool write_once(struct projector *projector, const struct request *request, const char *what,
                struct error *error);

#endif
