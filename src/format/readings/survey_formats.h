/* The readers behind survey_parse. Only the files of this folder use them. Each adds to a survey
 * that has its aim. */
#ifndef DILA_FORMAT_READINGS_SURVEY_FORMATS_H
#define DILA_FORMAT_READINGS_SURVEY_FORMATS_H

#include "base/error.h"
#include "color/survey.h"

/* Fails unless the patch is from 0 to 1, a meter could have read the light, and there is room. */
bool survey_add_checked(struct survey *survey, struct triple patch, struct triple light,
                        struct error *error);

/* The first aim that `text` spells, or the usual one. */
bool aim_find(const char *text, const char *name, struct survey *survey, struct error *error);

/* Each `_is_in` goes by the content, and each `_parse` cuts up `text`. */

bool readings_csv_is_in(const char *text);
bool readings_csv_parse(char *text, const char *name, struct survey *survey, struct error *error);
bool hcfr_is_in(const char *text);
bool hcfr_parse(char *text, const char *name, struct survey *survey, struct error *error);
bool bcs_is_in(const char *text);
bool bcs_parse(char *text, const char *name, struct survey *survey, struct error *error);
bool ti3_parse(char *text, const char *name, struct survey *survey, struct error *error);
void ti3_write(const struct survey *survey, const char *aim, struct text *out);

#endif
