/* Readings in a file: ArgyllCMS .ti3, or CSV. */
#ifndef DILA_FORMAT_SURVEY_FILE_H
#define DILA_FORMAT_SURVEY_FILE_H

#include "base/error.h"
#include "color/survey.h"

enum survey_format { SURVEY_CSV, SURVEY_TI3 };

/* By the name's ending. */
enum survey_format survey_format_of(const char *path);
void survey_write(const struct survey *survey, enum survey_format format, struct text *out);

/* Whether it has X, Y and Z, and so is not a ramp of luminances. */
bool survey_is_in(const char *text);
/* The aim is the file's, or the usual one. There is a white, which is brighter than any black. Cuts
 * up `text`. The owner calls survey_free, also after a failure. */
bool survey_parse(char *text, const char *name, struct survey *survey, struct error *error);

/* Fails unless a meter could have read that. */
bool light_check(struct triple light, struct error *error);
/* Three numbers, X, Y and Z. Cuts up `line`. */
bool light_parse(char *line, struct triple *light, struct error *error);
/* "d65" or "X,Y". */
bool white_parse(const char *text, struct chromaticity *white, struct error *error);

#endif
