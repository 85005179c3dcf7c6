/* ArgyllCMS's .ccmx: a meter's correction. */
#ifndef DILA_FORMAT_READINGS_CCMX_H
#define DILA_FORMAT_READINGS_CCMX_H

#include "base/error.h"
#include "color/correction.h"

/* Fails for anything that cannot be a correction. Cuts up `text`. */
bool ccmx_parse(char *text, const char *name, struct correction *correction, struct error *error);
void ccmx_write(const struct matrix *matrix, const char *meter, const char *reference,
                const char *display, struct text *out);

#endif
