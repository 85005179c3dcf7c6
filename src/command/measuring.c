#include "command/measuring.h"

#include "base/names.h"
#include "base/number.h"
#include "color/patches.h"
#include "command/target_curve.h"
#include "format/light_text.h"
#include "format/readings/ccmx.h"
#include "format/user/patch_file.h"
#include "loop/signals.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_POINTS = 21, LEAST_POINTS = 3, MOST_POINTS = 256 };
#define USUAL_SETTLE MS(500)

bool option_is_of_curve(enum option_id id)
{
    return id == OPT_GAMMA || id == OPT_EOTF || id == OPT_SOURCE_PEAK || id == OPT_SOURCE_BLACK;
}

static void merge(const struct context *context, const char *const *options,
                  const char *merged[OPTIONS])
{
    bool own_curve = options[OPT_GAMMA] || options[OPT_EOTF];
    for (enum option_id id = 0; id < OPTIONS; id++)
        merged[id] = options[id] || (own_curve && option_is_of_curve(id))
                         ? options[id]
                         : context->measuring.usual[id];
}

bool measuring_aim(const struct context *context, const char *const *options, struct aim *aim,
                   struct error *error)
{
    const char *merged[OPTIONS];
    merge(context, options, merged);
    *aim = aim_usual();
    return target_aim(merged, aim, error);
}

static void tell(void *context, const char *news)
{
    notice(context, "%s", news);
}

static bool enter(void *owner, const char *prompt, struct phrase *answer)
{
    const struct context *context = owner;
    signals_postpone_hang_up(false); /* nobody would be there to answer */
    bool entered = context->enter && context->enter(context->owner, prompt, answer);
    signals_postpone_hang_up(context->in_job);
    return entered;
}

static bool plan_instruments(struct context *context, const char *const *options,
                             struct instruments_plan *plan, struct error *error)
{
    const struct target *target = session_target(context->projector->session);
    struct device_setup setup = {
        context->projector->loop,
        {tell, enter, context},
        .video_levels = options[OPT_VIDEO_LEVELS] != NULL,
        .window = 100,
        .busy_port = context->has_target && target->kind == LINK_SERIAL ? target->path : NULL};
    if (options[OPT_WINDOW] &&
        !number_within("--window", number_without(options[OPT_WINDOW], "%").text, 1, 100,
                       &setup.window, error))
        return false;
    setup.window /= 100;
    if (options[OPT_BITS] && !(setup.bits = strcmp(options[OPT_BITS], "8") == 0    ? 8
                                            : strcmp(options[OPT_BITS], "10") == 0 ? 10
                                                                                   : 0))
        return fail_usage(error, "--bits is 8 or 10, not \"%.40s\"", options[OPT_BITS]);
    const char *meter = options[OPT_METER], *patterns = options[OPT_PATTERNS];
    *plan = (struct instruments_plan){.meter_setup = setup,
                                      .patterns_setup = setup,
                                      .built_in = context->measuring.built_in,
                                      .settle = meter ? USUAL_SETTLE : 0,
                                      .settle_given = options[OPT_SETTLE] != NULL};
    if ((meter && !(plan->meter = meter_parse(meter, &plan->meter_setup, error))) ||
        (patterns && !(plan->patterns = patterns_parse(patterns, &plan->patterns_setup, error))) ||
        (options[OPT_SETTLE] &&
         !number_seconds("--settle", options[OPT_SETTLE], 0, 600, &plan->settle, error)))
        return false;
    /* A key map is checked before anyone has chosen a meter. */
    if (context->files_unchecked)
        return true;
    if (!meter && !plan->built_in.meter)
        return fail_usage(error, "which meter? Give --meter spotread, command:COMMAND or manual, "
                                 "or put it in the profile");
    return patterns || !meter || plan->meter->by_hand ||
           fail_usage(error,
                      "what shows the patches? Give --patterns web, resolve, pgenerator:HOST, "
                      "command:COMMAND or manual, or put it in the profile");
}

static bool read_correction(struct context *context, const char *path,
                            struct correction *correction, struct error *error)
{
    if (!path || !*path || context->files_unchecked)
        return true;
    char *text = context_read(context, path, error);
    const bool ok = text && ccmx_parse(text, path, correction, error);
    free(text);
    return ok;
}

static bool read_bank(const char **typed, struct error *error)
{
    static const char *const banks[] = {"custom-1", "custom-2", "custom-3"};
    const char *const *bank = *typed ? NAME_LOOKUP("bank", *typed, banks, error) : typed;
    *typed = bank ? *bank : NULL;
    return bank != NULL;
}

bool measuring_plan(struct context *context, const char *const *options,
                    struct measuring_plan *plan, struct error *error)
{
    const char **merged = plan->options;
    int points = USUAL_POINTS;
    plan->nits = 0;
    merge(context, options, merged);
    bool ok =
        measuring_aim(context, options, &plan->aim, error) &&
        (!merged[OPT_POINTS] ||
         number_whole("--points", merged[OPT_POINTS], LEAST_POINTS, MOST_POINTS, &points, error)) &&
        tolerance_parse(merged[OPT_TOLERANCE], &plan->tolerance, error) &&
        (!merged[OPT_LUMINANCE] || luminance_parse(merged[OPT_LUMINANCE], &plan->nits, error)) &&
        read_bank(&merged[OPT_BANK], error) &&
        plan_instruments(context, merged, &plan->instruments, error) &&
        read_correction(context, merged[OPT_CORRECTION], &plan->instruments.correction, error);
    plan->instruments.aim = plan->aim;
    if (ok && aim_is_hdr(&plan->aim) && plan->instruments.patterns &&
        plan->instruments.patterns->sends_any_signal && plan->instruments.patterns_setup.bits == 8)
        return fail_usage(error,
                          "this pattern generator sends HDR with 10 bits; leave out --bits 8");
    plan->points = (size_t)points;
    return ok;
}

bool measuring_open(const struct context *context, const struct measuring_plan *plan,
                    struct instruments *instruments, struct error *error)
{
    struct session *session = context->projector->session;
    bool scans = plan->instruments.meter && plan->instruments.meter->opens_serial_ports;
    if (scans)
        session_hand_over(session);
    bool opened = instruments_open(instruments, &plan->instruments, error);
    /* A poll may have taken the port back meanwhile. Opening it anew gets in step. */
    if (scans)
        session_hand_over(session);
    return opened;
}

bool measuring_check_setup(struct call *call, const struct measuring_plan *plan,
                           struct meter_job *meter_job)
{
    const struct findings *findings = &meter_job->findings;
    const bool dry_run = call->options[OPT_DRY_RUN] != NULL,
               switches = instruments_choose_signal(&plan->instruments);
    meter_job->setup.signal_will_follow = dry_run && switches;
    if (!dry_run && (switches || aim_is_hdr(&plan->aim)) &&
        !(measuring_open(call->context, plan, meter_job->instruments, call->error) &&
          meter_job_await_signal(meter_job)))
        return false;
    if (!meter_job_check_setup(meter_job))
        return false;
    for (const struct finding *at = findings->of; !dry_run && at < findings->of + findings->count;
         at++) {
        if (at->kind != FINDING_FINE &&
            (meter_job->setup.only_measures || (at->kind == FINDING_STOP && call->force)))
            caution(call->context, "%s", at->text.text);
        else if (at->kind != FINDING_FINE && at->kind != FINDING_STOP)
            notice(call->context, "%s", at->text.text);
    }
    return true;
}

bool measuring_patches(struct call *call, const struct measuring_plan *plan, struct survey *patches)
{
    const char *wanted = plan->options[OPT_PATCHES];
    const bool both = wanted && (name_equal(wanted, "saturation,colorchecker") ||
                                 name_equal(wanted, "colorchecker,saturation")),
               sweeps = both || (wanted && name_equal(wanted, "saturation")),
               checker = both || (wanted && name_equal(wanted, "colorchecker"));
    for (size_t i = 0; sweeps && i < SWEEP_PATCHES; i++)
        survey_add(patches, patch_of_sweep(&plan->aim, i).patch, (struct triple){{0}});
    for (size_t i = 0; checker && i < CHECKER_PATCHES; i++)
        survey_add(patches, patch_of_checker(&plan->aim, i).patch, (struct triple){{0}});
    if (!wanted || sweeps || checker || call_awaits(call, wanted))
        return true;
    char *text = context_read(call->context, wanted, call->error);
    if (!text)
        error_append(call->error, "; --patches takes saturation, colorchecker or a file");
    const bool ok = text && patch_file_parse(text, wanted, patches, call->error);
    if (ok && !call->check && *survey_noted(patches, NOTE_WARNING))
        notice(call->context, "%s: %s", wanted, survey_noted(patches, NOTE_WARNING));
    free(text);
    return ok;
}

struct meter_job measuring_job(struct call *call, const struct measuring_plan *plan,
                               struct job *job, struct instruments *instruments,
                               const struct survey *patches)
{
    return (struct meter_job){job,
                              instruments,
                              plan->aim,
                              plan->points,
                              patches,
                              &call->context->measuring.running,
                              {call->projector, plan->aim, plan->options[OPT_BANK], call->force}};
}

const char *measuring_meter_name(const char *meter)
{
    return !meter                           ? "simulated"
           : name_starts(meter, "spotread") ? "ArgyllCMS spotread"
           : name_starts(meter, "manual")   ? "read by hand"
                                            : "read by a command";
}

void measuring_note_job(const struct measuring_plan *plan, struct survey *survey)
{
    const struct instruments_plan *instruments = &plan->instruments;
    const struct device_setup *setup = &instruments->patterns_setup;
    measuring_note(plan->options, survey);
    survey_note(survey, NOTE_PATTERNS,
                phrase_of("%s, %s",
                          instruments->patterns      ? instruments->patterns->device.name
                          : plan->options[OPT_METER] ? "manual"
                                                     : "simulated",
                          setup->window < 1
                              ? phrase_of("a window of %g %%", 100 * setup->window).text
                              : "full field")
                    .text);
}

void measuring_note(const char *const *options, struct survey *survey)
{
    const char *meter = options[OPT_METER];
    survey_note(survey, NOTE_CLIENT, options[OPT_CLIENT]);
    survey_note(survey, NOTE_CALIBRATOR, options[OPT_CALIBRATOR]);
    survey_note(survey, NOTE_REMARKS, options[OPT_NOTES]);
    survey_note(survey, NOTE_TOLERANCE, options[OPT_TOLERANCE]);
    if (meter)
        survey_note(survey, NOTE_METER, measuring_meter_name(meter));
    survey_note(survey, NOTE_LUMINANCE, options[OPT_LUMINANCE]);
}
