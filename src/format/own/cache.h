/* Small files in $XDG_CACHE_HOME/dila. They only ever save time, so nothing here can fail: a file
 * that is missing, damaged or cannot be written is as good as an empty one. */
#ifndef DILA_FORMAT_OWN_CACHE_H
#define DILA_FORMAT_OWN_CACHE_H

#include "base/text.h"

/* The text last stored under `key`, or NULL. The caller frees. */
char *cache_read(const char *key);
void cache_write(const char *key, const char *text);
void cache_forget_all(void);

#endif
