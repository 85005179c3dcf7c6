/* measure. */
#include "command/json.h"
#include "command/measuring.h"
#include "command/survey_output.h"

#include <string.h>

/* With no projector to ask, there is no telling whether its picture mode stays the same. */
static bool take_survey(struct call *call, const struct measuring_plan *plan, struct survey *survey)
{
    struct job job = call_job(call, NULL);
    struct instruments instruments = {0};
    struct meter_job meter_job = {&job, &instruments, plan->aim, plan->points};
    bool linked = call->context->has_target;
    bool ok = (!linked || (job_begin(&job) && meter_job_watch(&meter_job))) &&
              measuring_open(call->context, plan, &instruments, call->error);
    *survey = meter_job_survey(&meter_job);
    progress_plan(job.progress, plan->points + (plan->aim.gamut ? HUES : 0),
                  loop_now(call->projector->loop));
    ok = ok && meter_job_read_greys(&meter_job, NULL, survey) &&
         meter_job_read_hues(&meter_job, survey);
    instruments_close(&instruments);
    return linked ? job_end(&job, ok) : ok;
}

bool verb_measure(struct call *call)
{
    struct measuring *measuring = &call->context->measuring;
    const char *path = call->count ? call->args[0] : NULL;
    struct measuring_plan plan;
    struct survey survey;
    if (!measuring_plan(call->context, call->options, &plan, call->error) ||
        (path && !call_will_save(call, path)))
        return false;
    if (call->check)
        call->check->uses_meter = true;
    if (call->context->has_target ? call_is_job_check(call) : call_is_check(call, NEEDS_NOTHING))
        return true;
    bool ok = take_survey(call, &plan, &survey), printed = ok && !(path && strcmp(path, "-") == 0);
    if (ok)
        survey_copy(measuring->before.count ? &measuring->after : &measuring->before, &survey);
    if (printed && call->json)
        say_json(call->context, json_of_survey(&survey));
    else if (printed) {
        say_patches(call->context, &survey);
        say_summaries(call->context, &survey, 1);
    }
    ok = ok && (!path || save_survey(call, path, &survey));
    survey_free(&survey);
    return ok;
}
