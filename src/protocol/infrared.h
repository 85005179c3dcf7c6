/* Handset keys as JVC infrared signals, for learning remotes and for LIRC. */
#ifndef DILA_PROTOCOL_INFRARED_H
#define DILA_PROTOCOL_INFRARED_H

#include "base/text.h"
#include "protocol/frame.h"

void infrared_pronto(struct text *out, enum remote_code remote, uint8_t key);

/* A lircd.conf is its head, a line for each key, and its tail. */
void infrared_lirc_head(struct text *out, enum remote_code remote, const char *model);
/* `remark` may be NULL. */
void infrared_lirc_key(struct text *out, const char *name, uint8_t key, const char *remark);
void infrared_lirc_tail(struct text *out);

#endif
