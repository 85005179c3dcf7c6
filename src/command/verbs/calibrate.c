/* calibrate. */
#include "calibrate/calibrate.h"
#include "command/json.h"
#include "command/measuring.h"
#include "command/survey_output.h"
#include "format/endings.h"
#include "format/store.h"

#include <stdlib.h>

enum { LEAST_POINTS = 5 };

struct opener {
    struct call *call;
    const struct measuring_plan *plan;
    struct instruments instruments;
};

static bool open_instruments(void *argument)
{
    struct opener *opener = argument;
    return measuring_open(opener->call->context, opener->plan, &opener->instruments,
                          opener->call->error);
}

/* The calibration stands whether or not these can be written. The caller frees `paths`. */
static void keep_readings(struct call *call, const struct survey surveys[2], char *paths[2])
{
    for (size_t i = 0; i < 2; i++) {
        paths[i] = store_dated_path(i ? "readings-after" : "readings-before", ".ti3", call->error);
        if (paths[i] && save_survey(call, paths[i], &surveys[i]))
            continue;
        caution(call->context, "the readings were not saved: %s", call->error->text);
        store_abandon(paths[i]);
        paths[i] = NULL;
    }
    if (paths[0] && paths[1])
        notice(call->context, "the readings are in %s and %s", paths[0], paths[1]);
}

static bool is_within(const struct calibration *calibration)
{
    const struct summary after = survey_summary(&calibration->after);
    return summary_is_within(&after, calibration->tolerance);
}

static bool fail_tolerance(const struct call *call, const struct calibration *calibration)
{
    const struct summary before = survey_summary(&calibration->before),
                         after = survey_summary(&calibration->after);
    error_set(call->error, STATUS_UNEXPECTED,
              "not within the tolerance of %g,%g: the mean error is %.2f and the worst %.2f",
              calibration->tolerance.mean, calibration->tolerance.worst, after.mean_error,
              after.worst_error);
    if (*survey_noted(&calibration->after, NOTE_CHANGE))
        error_append(call->error, ". The result is kept; the mean was %.2f", before.mean_error);
    if (*calibration->unused.text)
        error_append(call->error, ". Not used: %s", calibration->unused.text);
    if (calibration->by_hand_only)
        error_append(
            call->error,
            ". Set white balance in the projector's menu, by the live meter of the Measure panel");
    return false;
}

static cJSON *json_of_findings(const struct findings *findings)
{
    cJSON *array = cJSON_CreateArray();
    for (const struct finding *at = findings->of; at < findings->of + findings->count; at++) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddStringToObject(object, "kind", finding_word(at->kind));
        cJSON_AddStringToObject(object, "text", at->text.text);
        cJSON_AddItemToArray(array, object);
    }
    return array;
}

static bool check_only(struct call *call, const struct measuring_plan *plan)
{
    struct job job = call_job(call, "calibrate --dry-run", JOB_READING);
    struct meter_job meter_job = measuring_job(call, plan, &job, &(struct instruments){0}, NULL);
    const struct findings *findings = &meter_job.findings;
    if (!job_end(&job, job_begin(&job) && measuring_check_setup(call, plan, &meter_job)))
        return false;
    if (call->json) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddItemToObject(object, "findings", json_of_findings(findings));
        say_json(call->context, object);
    }
    for (size_t i = 0; !call->json && i < findings->count; i++)
        say(call->context, "%-5s %s", finding_word(findings->of[i].kind),
            findings->of[i].text.text);
    if (!calibrate_may_start(&meter_job))
        return false;
    notice(call->context,
           "dry run: it would also set the gains%s%s%s; the levels and the room are checked by the "
           "meter then",
           setup_uses_tables(&meter_job.setup) ? ", the offsets and the gamma tables"
                                               : " and the tone controls",
           plan->nits > 0 ? ", the light level" : "",
           plan->aim.gamut ? ", and colour management" : "");
    return true;
}

static bool hand_over(struct call *call, const struct calibration *calibration,
                      const struct meter_job *meter_job)
{
    struct context *context = call->context;
    const struct survey surveys[] = {calibration->before, calibration->after};
    char *paths[2];
    survey_copy(&context->measuring.before, &surveys[0]);
    survey_copy(&context->measuring.after, &surveys[1]);
    if (call->json) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddItemToObject(object, "before", json_of_survey(&surveys[0]));
        cJSON_AddItemToObject(object, "after", json_of_survey(&surveys[1]));
        cJSON_AddNumberToObject(object, "readings", (double)meter_job->readings);
        cJSON_AddItemToObject(object, "findings", json_of_findings(&meter_job->findings));
        cJSON_AddBoolToObject(object, "tables-written", calibration->wrote_tables);
        cJSON_AddBoolToObject(object, "within-tolerance", is_within(calibration));
        cJSON_AddStringToObject(object, "unused", calibration->unused.text);
        say_json(context, object);
    } else {
        if (!context->full_screen) /* which draws them */
            say_patches(context, &surveys[1]);
        say_summaries(context, surveys, 2);
    }
    keep_readings(call, surveys, paths);
    const char *report = call->options[OPT_OUTPUT], *const names[] = {paths[0] ? paths[0] : "",
                                                                      paths[1] ? paths[1] : ""};
    text_clear(&context->report_offer);
    if (!report && paths[0] && paths[1] && !calibration->by_hand_only)
        text_printf(&context->report_offer, "report");
    bool ok = !report || save_report(call, report, surveys, names, 2);
    if (!ok) {
        error_prefix(call->error, "the calibration stands, but its report was not written: ");
        call->error->status = STATUS_UNEXPECTED;
    }
    free(paths[0]);
    free(paths[1]);
    return ok;
}

static bool calibrate(struct call *call, const struct measuring_plan *plan,
                      const struct survey *patches)
{
    struct context *context = call->context;
    struct job job = call_job(call, "calibrate", JOB_CHANGING);
    struct opener opener = {call, plan};
    struct meter_job meter_job = measuring_job(call, plan, &job, &opener.instruments, patches);
    /* The full screen has the live meter instead, which leaves the handset's keys free. */
    const struct attendant *person =
        context->ask && !context->full_screen ? &plan->instruments.meter_setup.attendant : NULL;
    struct calibration calibration = {plan->nits, plan->tolerance, person, open_instruments,
                                      &opener};
    bool ok = job_begin(&job) && measuring_check_setup(call, plan, &meter_job) &&
              calibrate_run(&meter_job, &calibration);
    const bool abandoned = !ok && job_has_written(&job), kept = job_end(&job, ok);
    /* Only now, since another signal brings another picture mode. */
    instruments_close(&opener.instruments);
    note_findings(&meter_job.findings, &calibration.after);
    if (abandoned && job.left_as_found)
        notice(context, "everything is back as it was");
    measuring_note_job(plan, &calibration.before);
    measuring_note_job(plan, &calibration.after);
    context->measuring.wants_live = kept && calibration.by_hand_only;
    ok = kept && hand_over(call, &calibration, &meter_job) &&
         (is_within(&calibration) || fail_tolerance(call, &calibration));
    meter_job_end(&meter_job, kept);
    survey_free(&calibration.before);
    survey_free(&calibration.after);
    return ok;
}

bool verb_calibrate(struct call *call)
{
    const char *report = call->options[OPT_OUTPUT];
    struct measuring_plan plan;
    struct survey patches = {0};
    struct context context = *call->context;
    context.files_unchecked |=
        call->options[OPT_DRY_RUN] && !call->options[OPT_METER]; /* it needs no meter */
    if (!measuring_plan(context.files_unchecked ? &context : call->context, call->options, &plan,
                        call->error) ||
        (report && !(ending_check_output(report, REPORT_ENDINGS, call->error) &&
                     call_will_save(call, report))))
        return false;
    if (plan.points < LEAST_POINTS)
        return fail_usage(call->error, "calibrate needs --points %d or more", LEAST_POINTS);
    if (call->options[OPT_DRY_RUN])
        return call_is_job_check(call) || check_only(call, &plan);
    call_asks(call,
              "Calibrate to %s? This replaces the gains%s%s and the gamma bank %s, after a backup.",
              aim_text(&plan.aim).text, plan.nits > 0 ? ", the light level" : "",
              plan.aim.gamut ? ", colour management" : "",
              plan.options[OPT_BANK] ? plan.options[OPT_BANK] : "in use");
    if (call->check)
        call->check->uses_meter = true;
    const bool ok =
        measuring_patches(call, &plan, &patches) &&
        (call_is_job_check(call) || (call_may_change(call) && calibrate(call, &plan, &patches)));
    survey_free(&patches);
    return ok;
}
