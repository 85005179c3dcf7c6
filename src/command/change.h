/* Changes the projector in a way that can be undone. Every verb that writes goes through here. */
#ifndef DILA_COMMAND_CHANGE_H
#define DILA_COMMAND_CHANGE_H

#include "command/verb.h"

bool change_value(struct call *call, const struct value *value);
bool change_by_key(struct call *call, const struct key *key);
/* Fails while the marked state is on show, where a change would cut the way back. */
bool change_is_allowed(struct call *call);

#endif
