/* Somebody else's frame, on its way through this dila to the projector. */
#ifndef DILA_PROJECTOR_PASSING_H
#define DILA_PROJECTOR_PASSING_H

#include "projector/projector.h"

/* How to carry a frame that may be anything. `stop` is room for the frame that stops its motor. */
struct request passing_request(const struct projector *projector, const struct bytes *frame,
                               struct bytes *stop);
/* How many bare bytes follow the frame's first ack; 0 unless it begins the writing of a table. */
size_t passing_table_size(const struct projector *projector, const struct bytes *frame);
/* Carries it, and learns from it what we would from our own. */
enum exchange_result passing_exchange(struct projector *projector, const struct request *request,
                                      struct answer *answer);

/* Whether it does something else each time, and so depends on its moment. */
bool passing_is_key_or_step(const struct projector *projector, const struct bytes *frame);

#endif
