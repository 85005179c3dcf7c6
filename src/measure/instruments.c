#include "measure/instruments.h"

enum { SHOWINGS = 3 };

bool instruments_choose_signal(const struct instruments_plan *plan)
{
    return plan->patterns
               ? plan->patterns->sends_any_signal
               : !plan->meter && plan->built_in.patterns && plan->built_in.patterns->send_signal;
}

bool instruments_change_meter(struct instruments *instruments, const struct instruments_plan *plan,
                              struct error *error)
{
    if (instruments->own_meter)
        instruments->own_meter->close(instruments->own_meter);
    instruments->by_hand =
        (plan->meter && plan->meter->by_hand) || (plan->patterns && plan->patterns->by_hand);
    instruments->correction = plan->correction;
    instruments->own_meter = plan->meter ? plan->meter->open(&plan->meter_setup, error) : NULL;
    instruments->meter = plan->meter ? instruments->own_meter : plan->built_in.meter;
    return instruments->meter != NULL;
}

bool instruments_open(struct instruments *instruments, const struct instruments_plan *plan,
                      struct error *error)
{
    *instruments = (struct instruments){plan->meter_setup.loop, .settle = plan->settle,
                                        .patterns = plan->meter ? NULL : plan->built_in.patterns};
    if (!instruments_change_meter(instruments, plan, error))
        return false;
    /* The built-in meter sees nothing of a real source. */
    instruments->delay_unknown =
        !plan->settle_given && !instruments->by_hand && (plan->meter || !plan->patterns);
    /* Someone who is asked for a patch's reading needs no second question to show it. */
    if (plan->patterns && !(plan->patterns->by_hand && plan->meter && plan->meter->by_hand) &&
        !(instruments->patterns = instruments->own_patterns =
              plan->patterns->open(&plan->patterns_setup, error)))
        return false;
    const enum sending sending =
        instruments_choose_signal(plan)
            ? instruments->patterns->send_signal(instruments->patterns, &plan->aim, error)
            : SENDING_ALREADY;
    instruments->switched = sending != SENDING_ALREADY;
    return sending != SENDING_FAILED;
}

bool instruments_show(struct instruments *instruments, struct triple patch, struct error *error)
{
    if (instruments->showing && patch_equal(patch, instruments->asked))
        return true;
    instruments->asked = instruments->shown = patch;
    instruments->showing =
        !instruments->patterns ||
        instruments->patterns->show(instruments->patterns, &instruments->shown, error);
    return instruments->showing;
}

enum meter_result instruments_read(struct instruments *instruments, struct triple patch,
                                   struct measurement *measurement, struct error *error)
{
    struct patterns *patterns = instruments->patterns;
    for (int showings = 0; showings < SHOWINGS; showings++) {
        if (!instruments_show(instruments, patch, error))
            return METER_FAILED;
        *measurement = (struct measurement){instruments->shown};
        enum meter_result result =
            task_sleep(instruments->loop, instruments->settle)
                ? instruments->meter->read(instruments->meter, instruments->shown,
                                           &measurement->light, error)
                : METER_FAILED;
        if (result == METER_READ && patterns && patterns->stayed_up &&
            !patterns->stayed_up(patterns))
            instruments->showing = false;
        if (task_cancelled(instruments->loop)) {
            (void)fail_cancelled(error);
            return METER_FAILED;
        }
        if (result == METER_READ && *instruments->correction.name.text)
            measurement->light = matrix_apply(&instruments->correction.matrix, measurement->light);
        if (instruments->showing)
            return result;
    }
    error_set(error, STATUS_SILENT, "%s did not stay on the screen through a reading",
              patch_name(patch).text);
    return METER_FAILED;
}

void instruments_close(struct instruments *instruments)
{
    if (!instruments->loop)
        return;
    task_shield(instruments->loop);
    if (instruments->switched)
        instruments->patterns->send_signal(instruments->patterns, NULL, &(struct error){0});
    if (instruments->own_patterns)
        instruments->own_patterns->close(instruments->own_patterns);
    if (instruments->own_meter)
        instruments->own_meter->close(instruments->own_meter);
    task_unshield(instruments->loop);
    *instruments = (struct instruments){0};
}
