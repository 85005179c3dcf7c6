/* One change that a person asks for, in whatever place is in use: the smallest job. Each function
 * is for a JOB_SINGLE that has begun. `how` may have HOW_RECENT, where a poller keeps the readings
 * fresh and a key may be held down. */
#ifndef DILA_JOB_SINGLE_H
#define DILA_JOB_SINGLE_H

#include "job/access.h"

/* Finds the item's place, and reads it for the history. The proof of the write that follows covers
 * both. READ_ABSENT if the value is not told. */
enum read_result single_look(struct job *job, struct item *item, unsigned how);
/* `basis` is what single_look gave, or NULL. */
bool single_write(struct job *job, const struct value *value, const struct item *basis,
                  unsigned how);
/* Needs no job_begin, since keys pass whatever else is at work. */
bool single_press(struct job *job, const struct key *key, unsigned how);

/* Whether the history keeps changes of this setting, which may be NULL. */
bool single_is_kept(const struct history *history, const struct setting *setting);

#endif
