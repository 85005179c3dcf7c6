/* A list of patches to measure: ArgyllCMS .ti1, or CSV of red, green and blue in percent or as
 * fractions. */
#ifndef DILA_FORMAT_USER_PATCH_FILE_H
#define DILA_FORMAT_USER_PATCH_FILE_H

#include "base/error.h"
#include "color/survey.h"

enum { PATCH_FILE_MAX = 3000 };

/* Adds them to `patches`, with no light. Cuts up `text`. */
bool patch_file_parse(char *text, const char *name, struct survey *patches, struct error *error);

#endif
