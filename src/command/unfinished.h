/* What one run of dila leaves for the next to say: a job that died, or one that nobody saw end. */
#ifndef DILA_COMMAND_UNFINISHED_H
#define DILA_COMMAND_UNFINISHED_H

#include "command/context.h"
#include "format/own/recovery_record.h"

/* As record_find_warning. It asks which projector this is only if some job has died. */
enum record_owner unfinished_warning(struct context *context, struct error *warning);
/* Stores how `command` ended, with all that it said after the hang-up. `error` is NULL if it went
 * well. */
void unfinished_leave_word(struct context *context, const char *command, const struct error *error);
/* Passes such words on, once. */
void unfinished_tell(struct context *context);

#endif
