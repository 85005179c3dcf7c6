/* Surveys as results, and as files. */
#ifndef DILA_COMMAND_SURVEY_OUTPUT_H
#define DILA_COMMAND_SURVEY_OUTPUT_H

#include "calibrate/setup.h"
#include "command/verb.h"

#include <cJSON.h>

#define REPORT_ENDINGS "html htm"

/* In the state folder. */
#define LAST_MEASURED "last-measured.ti3"

/* A line for each patch. */

void say_patches(struct context *context, const struct survey *survey);
/* Side by side under "before" and "after", if there are two. */
void say_summaries(struct context *context, const struct survey *surveys, size_t count);
/* Notes them in the survey, for its report. */
void note_findings(const struct findings *findings, struct survey *survey);
cJSON *json_of_survey(const struct survey *survey);

/* Passes on what its reader found amiss, unless this is the check. */
void warn_of_survey(struct call *call, const char *path, const struct survey *survey);

bool save_survey(struct call *call, const char *path, const struct survey *survey);
/* `names` are those of the surveys' files. */
bool save_report(struct call *call, const char *path, const struct survey *surveys,
                 const char *const *names, size_t count);

#endif
