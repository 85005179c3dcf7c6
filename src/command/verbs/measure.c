/* measure. */
#include "calibrate/ends.h"
#include "calibrate/scan.h"
#include "command/json.h"
#include "command/measuring.h"
#include "command/survey_output.h"
#include "format/endings.h"
#include "format/readings/survey_file.h"

#include "format/store.h"

#include <stdlib.h>
#include <string.h>

/* With no projector to ask, there is no telling whether its picture mode stays the same. */
static bool take_survey(struct call *call, const struct measuring_plan *plan,
                        struct meter_job *meter_job, struct survey *survey)
{
    struct job *job = meter_job->job;
    bool linked = call->context->has_target;
    *job = call_job(call, "measure", JOB_READING);
    meter_job->setup.only_measures = true;
    bool ok = (!linked || (job_begin(job) && measuring_check_setup(call, plan, meter_job))) &&
              (meter_job->instruments->meter ||
               measuring_open(call->context, plan, meter_job->instruments, call->error)) &&
              meter_job_start(meter_job);
    progress_plan(job->progress, scan_length(meter_job), loop_now(call->projector->loop));
    /* An HDR curve is flat at its top, and may be at its foot. */
    ok = ok && scan_all(meter_job, survey) &&
         (aim_is_hdr(&plan->aim) || meter_job->instruments->by_hand ||
          ends_check(meter_job, survey, NULL)) &&
         meter_job_prove_place(meter_job);
    measuring_note_job(plan, survey);
    note_findings(&meter_job->findings, survey);
    instruments_close(meter_job->instruments);
    return linked ? job_end(job, ok) : ok;
}

/* For a report that names no file. Nothing is lost without it. */
static void keep_last_measured(const struct survey *survey)
{
    struct error ignored;
    struct text text = {0};
    char *path = store_state_path(LAST_MEASURED, &ignored);
    survey_write(survey, SURVEY_TI3, &text);
    if (path)
        store_write(path, &text, &ignored);
    text_free(&text);
    free(path);
}

static bool measure(struct call *call, const struct measuring_plan *plan,
                    const struct survey *patches, const char *path)
{
    struct measuring *measuring = &call->context->measuring;
    struct survey survey = {0};
    struct meter_job meter_job =
        measuring_job(call, plan, &(struct job){0}, &(struct instruments){0}, patches);
    bool ok = take_survey(call, plan, &meter_job, &survey),
         printed = ok && !(path && strcmp(path, "-") == 0);
    if (ok)
        survey_copy(measuring->before.count ? &measuring->after : &measuring->before, &survey);
    if (printed && call->json)
        say_json(call->context, json_of_survey(&survey));
    else if (printed) {
        say_patches(call->context, &survey);
        say_summaries(call->context, &survey, 1);
    }
    ok = ok && (!path || save_survey(call, path, &survey));
    if (ok)
        keep_last_measured(&survey);
    meter_job_end(&meter_job, ok);
    survey_free(&survey);
    return ok;
}

bool verb_measure(struct call *call)
{
    const char *path = call->count ? call->args[0] : NULL;
    struct measuring_plan plan;
    struct survey patches = {0};
    bool ok = measuring_plan(call->context, call->options, &plan, call->error) &&
              measuring_patches(call, &plan, &patches) &&
              (!path || (ending_check_output(path, SURVEY_ENDINGS, call->error) &&
                         call_will_save(call, path)));
    if (call->check)
        call->check->uses_meter = true;
    ok = ok && ((call->context->has_target ? call_is_job_check(call)
                                           : call_is_check(call, NEEDS_NOTHING)) ||
                measure(call, &plan, &patches, path));
    survey_free(&patches);
    return ok;
}
