/* Frames as people and control systems write them: hex, Crestron and AMX strings. */
#ifndef DILA_PROTOCOL_NOTATION_H
#define DILA_PROTOCOL_NOTATION_H

#include "base/error.h"
#include "base/text.h"

enum notation { NOTATION_HEX, NOTATION_CRESTRON, NOTATION_AMX };

void notation_write(struct text *out, enum notation notation, const struct bytes *bytes);
/* Takes any of the notations: hex with or without spaces, commas, 0x, $ or \x, and strings in
 * which letters stand for themselves. A Crestron string's final \r is dropped. */
bool notation_read(const char *text, struct bytes *bytes, struct error *error);
/* Says what keeps `bytes` from being exactly one frame. */
bool notation_check_frame(const struct bytes *bytes, struct error *error);

#endif
