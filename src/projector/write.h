/* Operations: setting values, and pressing keys. */
#ifndef DILA_PROJECTOR_WRITE_H
#define DILA_PROJECTOR_WRITE_H

#include "projector/read.h"

enum write_result {
    WRITE_CONFIRMED, /* and read back */
    WRITE_SENT,      /* acked; the setting is not told */
    WRITE_UNCHECKED, /* acked, and then nothing could be read */
    WRITE_REFUSED,   /* not applied, and sending it again would not help */
    WRITE_MISSED,    /* not acked and not applied, so it may be sent again */
    WRITE_LOST,      /* as READ_LOST */
};

/* Whether it was acked, and nothing says that it was not applied. */
bool write_succeeded(enum write_result result);

/* Whether a model could be set to `typed`, from the catalogue alone. */
bool write_check(const struct identity *identity, const struct setting *setting, const char *typed,
                 unsigned how, struct value *value, struct error *error);
/* The row to write with. For an unverified setting, this asks the projector first. */
enum read_result write_row(struct projector *projector, const struct setting *setting, unsigned how,
                           const struct setting **row, struct error *error);

/* Sends a value once, and reads it back where it can. `*sent` tells if it may have arrived. */
enum write_result write_attempt(struct projector *projector, const struct value *value, bool *sent,
                                struct error *error);
/* Whether a value that was missed `sendings` times, from `since` on, is worth another. */
bool write_may_repeat(const struct projector *projector, const struct value *value,
                      unsigned sendings, usec since);

/* These are sent once, whatever happens. */
bool write_key(struct projector *projector, const struct key *key, struct error *error);
/* `request` is an operation as a person gave it, on the setting `subject` or on NULL. */
bool write_frame(struct projector *projector, const struct request *request,
                 const struct setting *subject, struct error *error);

/* A newer value of `setting` is waiting, so the one on its way needs no read-back. NULL ends that.
 */
void write_supersede(struct projector *projector, const struct setting *setting);
/* How long the last ack took, if there has been one since the last call; else 0. */
usec write_take_ack_time(struct projector *projector);

#endif
