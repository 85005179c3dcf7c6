/* calibrate. */
#include "calibration/calibrate.h"
#include "command/json.h"
#include "command/measuring.h"
#include "command/survey_output.h"
#include "format/curve_file.h"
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

static bool hand_over(struct call *call, const struct calibration *calibration, size_t readings)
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
        cJSON_AddNumberToObject(object, "readings", (double)readings);
        cJSON_AddBoolToObject(object, "tables-written", calibration->wrote_tables);
        say_json(context, object);
    } else {
        if (!context->full_screen) /* which draws them */
            say_patches(context, &surveys[1]);
        say_summaries(context, surveys, 2);
    }
    keep_readings(call, surveys, paths);
    const char *report = call->options[OPT_OUTPUT], *const names[] = {paths[0] ? paths[0] : "",
                                                                      paths[1] ? paths[1] : ""};
    bool ok = !report || save_report(call, report, surveys, names, 2);
    if (!ok) {
        error_prefix(call->error, "the calibration stands, but its report was not written: ");
        call->error->status = STATUS_UNEXPECTED;
    }
    free(paths[0]);
    free(paths[1]);
    return ok;
}

bool verb_calibrate(struct call *call)
{
    struct measuring_plan plan;
    if (!measuring_plan(call->context, call->options, &plan, call->error) ||
        (call->options[OPT_OUTPUT] && !call_will_save(call, call->options[OPT_OUTPUT])))
        return false;
    if (plan.points < LEAST_POINTS)
        return fail_usage(call->error, "calibrate needs --points %d or more", LEAST_POINTS);
    bool tables = call->force || setting_layout_is_known(curve_setting(0), call->identity);
    call_asks(call, "Calibrate to %s? This replaces the gains%s%s in use, after a backup.",
              aim_text(&plan.aim).text, plan.aim.gamut ? ", colour management" : "",
              tables ? " and the gamma bank" : "");
    if (call->check)
        call->check->uses_meter = true;
    if (call_is_job_check(call))
        return true;
    if (!call_may_change(call))
        return false;

    struct job job = call_job(call, "calibrate");
    struct opener opener = {call, &plan};
    struct meter_job meter_job = {&job, &opener.instruments, plan.aim, plan.points};
    struct calibration calibration = {call->force};
    bool ok = job_begin(&job) && calibrate_run(&meter_job, &calibration, open_instruments, &opener);
    instruments_close(&opener.instruments);
    bool abandoned = !ok && job_has_written(&job);
    ok = job_end(&job, ok);
    if (abandoned && job.left_as_found)
        notice(call->context, "everything is back as it was");
    ok = ok && hand_over(call, &calibration, meter_job.readings);
    survey_free(&calibration.before);
    survey_free(&calibration.after);
    return ok;
}
