#include "command/measuring.h"

#include "base/number.h"
#include "command/target_curve.h"
#include "loop/signals.h"

enum { USUAL_POINTS = 21, LEAST_POINTS = 3, MOST_POINTS = 256 };
#define USUAL_SETTLE MS(500)

static void merge(const struct context *context, const char *const *options,
                  const char *merged[OPTIONS])
{
    bool own_curve = options[OPT_GAMMA] || options[OPT_EOTF];
    for (enum option_id id = 0; id < OPTIONS; id++) {
        bool of_curve = id == OPT_GAMMA || id == OPT_EOTF || id == OPT_SOURCE_PEAK;
        merged[id] =
            options[id] || (of_curve && own_curve) ? options[id] : context->measuring.usual[id];
    }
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
    const struct device_setup setup = {context->projector->loop,
                                       {tell, enter, context},
                                       .video_levels = options[OPT_VIDEO_LEVELS] != NULL,
                                       .web_token = &context->measuring.web_token};
    const char *meter = options[OPT_METER], *patterns = options[OPT_PATTERNS];
    *plan = (struct instruments_plan){.meter_setup = setup,
                                      .patterns_setup = setup,
                                      .built_in = context->measuring.built_in,
                                      .settle = meter ? USUAL_SETTLE : 0};
    if ((meter && !(plan->meter = meter_parse(meter, &plan->meter_setup, error))) ||
        (patterns && !(plan->patterns = patterns_parse(patterns, &plan->patterns_setup, error))) ||
        (options[OPT_SETTLE] &&
         !number_seconds("--settle", options[OPT_SETTLE], 0, 600, &plan->settle, error)))
        return false;
    /* A key map is checked before anyone has chosen a meter. */
    if (context->files_unchecked)
        return true;
    if (!meter && !plan->built_in)
        return fail_usage(error, "which meter? Give --meter spotread, command:COMMAND or manual, "
                                 "or put it in the profile");
    return patterns || !meter || plan->meter->by_hand ||
           fail_usage(error, "what shows the patches? Give --patterns web, resolve, "
                             "command:COMMAND or manual, or put it in the profile");
}

bool measuring_plan(struct context *context, const char *const *options,
                    struct measuring_plan *plan, struct error *error)
{
    const char *merged[OPTIONS];
    int points = USUAL_POINTS;
    merge(context, options, merged);
    bool ok = measuring_aim(context, options, &plan->aim, error) &&
              (!merged[OPT_POINTS] || number_whole("--points", merged[OPT_POINTS], LEAST_POINTS,
                                                   MOST_POINTS, &points, error)) &&
              plan_instruments(context, merged, &plan->instruments, error);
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
