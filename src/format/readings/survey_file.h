/* Readings in a file: ArgyllCMS .ti3 or CSV; and, only to be read, HCFR's sheets and ColourSpace's
 * .bcs. */
#ifndef DILA_FORMAT_READINGS_SURVEY_FILE_H
#define DILA_FORMAT_READINGS_SURVEY_FILE_H

#include "base/error.h"
#include "color/survey.h"

enum survey_format { SURVEY_CSV, SURVEY_TI3 };

#define SURVEY_ENDINGS "ti3 csv"

/* By the name's ending. */
enum survey_format survey_format_of(const char *path);
void survey_write(const struct survey *survey, enum survey_format format, struct text *out);

/* Whether it has colours, and so is not a ramp of luminances. */
bool survey_is_in(const char *text);
/* For a survey that was read, once its aim is known: the signals of HCFR's chart depend on that. */
void survey_settle_patches(struct survey *survey);
/* The aim is the file's, or the usual one. There is a white, which is brighter than any black. Cuts
 * up `text`. The owner calls survey_free, also after a failure. */
bool survey_parse(char *text, const char *name, struct survey *survey, struct error *error);

#endif
