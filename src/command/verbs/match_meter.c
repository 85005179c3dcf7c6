/* match-meter. */
#include "base/names.h"
#include "command/json.h"
#include "command/measuring.h"
#include "format/endings.h"
#include "format/readings/ccmx.h"
#include "measure/spotread.h"

#include <string.h>

/* It is not used to make the matrix. Pictures are full of such colours. */
#define CHECK_COLOR ((struct triple){{0.8, 0.6, 0.5}})
/* In CIEDE2000. More than this is left only if a meter or the picture changed on the way. */
#define MOST_LEFT 2.0

struct readings {
    struct four_colors four;
    struct triple check;
};

/* The error of one reading of white is about all that a match can gain, so each is taken often. */
static bool read_mean(struct meter_job *meter_job, struct triple patch, struct triple *light)
{
    const int pairs = meter_job->instruments->by_hand ? 1 : 3;
    struct measurement read;
    *light = (struct triple){{0}};
    for (int i = 0; i < pairs; i++) {
        if (!meter_job_read(meter_job, patch, &read))
            return false;
        *light = triple_add(*light, read.light, 1.0 / pairs);
    }
    return true;
}

static bool read_all(struct meter_job *meter_job, struct readings *readings)
{
    meter_job->bright = meter_job->dark = (struct scatter){0};
    bool ok =
        meter_job_start(meter_job) && read_mean(meter_job, patch_grey(1), &readings->four.white);
    for (size_t color = 0; ok && color < COLORS; color++)
        ok = read_mean(meter_job, hues[color].patch, &readings->four.primaries[color]);
    return ok && read_mean(meter_job, CHECK_COLOR, &readings->check) &&
           meter_job_check_white(meter_job);
}

static bool are_one_instrument(const struct instruments_plan *a, const struct instruments_plan *b)
{
    return a->meter && a->meter == b->meter &&
           (a->meter->open == spotread_open
                ? spotread_instrument(a->meter_setup.argument) ==
                      spotread_instrument(b->meter_setup.argument)
                : strcmp(a->meter_setup.argument, b->meter_setup.argument) == 0);
}

static bool read_both(struct call *call, const struct measuring_plan plans[2],
                      struct readings both[2])
{
    const struct instruments_plan *second = &plans[1].instruments;
    struct job job = call_job(call, "match-meter", JOB_READING);
    struct instruments instruments = {0};
    struct meter_job meter_job = measuring_job(call, plans, &job, &instruments, NULL);
    const bool linked = call->context->has_target;
    progress_plan(job.progress, 30, loop_now(call->projector->loop));
    meter_job.aim = meter_job.setup.aim = aim_usual();
    bool ok =
        (!linked || job_begin(&job)) &&
        measuring_open(call->context, plans, &instruments, call->error) &&
        (!linked || (meter_job_await_signal(&meter_job) && meter_job_check_setup(&meter_job))) &&
        read_all(&meter_job, both) &&
        (!are_one_instrument(&plans->instruments, second) ||
         device_ask(&second->meter_setup,
                    "Turn the meter to where it will measure, and press Enter:",
                    &(struct phrase){""}, call->error)) &&
        instruments_change_meter(&instruments, second, call->error) &&
        read_all(&meter_job, both + 1) && meter_job_prove_place(&meter_job);
    instruments_close(&instruments);
    meter_job_end(&meter_job, true);
    return linked ? job_end(&job, ok) : ok;
}

static bool match(struct call *call, const struct measuring_plan plans[2], const char *path)
{
    struct readings both[2];
    const struct readings *reference = both, *own = both + 1;
    struct matrix matrix;
    if (!read_both(call, plans, both))
        return false;
    if (!correction_between(&own->four, &reference->four, &matrix) ||
        !correction_is_plausible(&matrix))
        return fail(call->error, STATUS_UNEXPECTED,
                    "the two meters do not see the same colours, so no correction was made; are "
                    "both aimed at the patches?");
    /* Each beside its own white, since a meter that faces the lens reads in other units. */
    const struct triple white = reference->four.white, wanted = light_lab(reference->check, white);
    const double before = lab_difference(
                     wanted, light_lab(triple_scale(own->check, light_nits(white) /
                                                                    light_nits(own->four.white)),
                                       white)),
                 after =
                     lab_difference(wanted, light_lab(matrix_apply(&matrix, own->check), white));
    if (call->json) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddNumberToObject(object, "error-before", before);
        cJSON_AddNumberToObject(object, "error-after", after);
        say_json(call->context, object);
    } else {
        say(call->context,
            "on a colour that was not used, the meter's error is %.2f before and %.2f after",
            before, after);
    }
    if (after > MOST_LEFT && !call->force)
        return fail(call->error, STATUS_UNEXPECTED,
                    "the correction does not hold for that colour, so %s is not written: a meter "
                    "has moved, or the light "
                    "has changed (--force writes it)",
                    path);
    struct text text = {0};
    ccmx_write(&matrix, measuring_meter_name(plans[1].options[OPT_METER]),
               measuring_meter_name(plans[0].options[OPT_METER]),
               call->identity->model ? identity_label(call->identity).text : "Projector", &text);
    const bool saved = context_write(call->context, path, &text, call->error);
    text_free(&text);
    if (saved)
        notice(call->context, "--correction %s applies it", path);
    return saved;
}

bool verb_match_meter(struct call *call)
{
    const char *path = call->args[0], *options[OPTIONS];
    struct measuring_plan plans[2]; /* the reference's, and the meter's */
    memcpy(options, call->options, sizeof options);
    options[OPT_CORRECTION] = "";
    if (!measuring_plan(call->context, options, &plans[1], call->error))
        return false;
    plans[0] = plans[1];
    plans[0].instruments.built_in.meter = plans[1].instruments.built_in.reference;
    options[OPT_METER] = plans[1].options[OPT_REFERENCE];
    if (!options[OPT_METER] && plans[1].instruments.meter)
        return fail_usage(call->error,
                          "match-meter needs --reference METER, the one that is trusted");
    if ((options[OPT_METER] && !measuring_plan(call->context, options, &plans[0], call->error)) ||
        !ending_check_output(path, "ccmx", call->error) || !call_will_save(call, path))
        return false;
    /* A correction is for the light source, and any projector shows full colours in SDR. */
    plans[0].instruments.aim = aim_usual();
    if (call->check)
        call->check->uses_meter = true;
    return (call->context->has_target ? call_is_job_check(call)
                                      : call_is_check(call, NEEDS_NOTHING)) ||
           match(call, plans, path);
}
