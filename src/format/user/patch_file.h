/* A list of patches to measure: ArgyllCMS's .ti1; red, green and blue in percent, as fractions or
 * as code values; or a list of HCFR's, ColourSpace's or PGenerator+'s. */
#ifndef DILA_FORMAT_USER_PATCH_FILE_H
#define DILA_FORMAT_USER_PATCH_FILE_H

#include "base/error.h"
#include "color/survey.h"

/* A cube of 21 steps a side. */
enum { PATCH_FILE_MAX = 9261 };

/* Adds them to `patches`, with no light, and notes as a warning which scale it took. Cuts up
 * `text`. */
bool patch_file_parse(char *text, const char *name, struct survey *patches, struct error *error);

#endif
