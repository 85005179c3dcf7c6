#include "measure/instruments.h"

enum { SHOWINGS = 3 };

bool instruments_open(struct instruments *instruments, const struct instruments_plan *plan,
                      struct error *error)
{
    const bool typed = plan->meter && plan->meter->by_hand,
               by_hand = typed || (plan->patterns && plan->patterns->by_hand);
    *instruments = (struct instruments){
        plan->meter_setup.loop, plan->built_in.meter, .settle = plan->settle, .by_hand = by_hand,
        /* The built-in meter sees nothing of a real source. */
        .delay_unknown = !plan->settle_given && !by_hand && (plan->meter || !plan->patterns)};
    if (!plan->meter)
        instruments->patterns = plan->built_in.patterns;
    if (plan->meter && !(instruments->meter = instruments->own_meter =
                             plan->meter->open(&plan->meter_setup, error)))
        return false;
    /* Someone who is asked for a patch's reading needs no second question to show it. */
    if (!plan->patterns || (plan->patterns->by_hand && typed))
        return true;
    instruments->patterns = instruments->own_patterns =
        plan->patterns->open(&plan->patterns_setup, error);
    return instruments->patterns != NULL;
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
    if (instruments->own_patterns)
        instruments->own_patterns->close(instruments->own_patterns);
    if (instruments->own_meter)
        instruments->own_meter->close(instruments->own_meter);
    task_unshield(instruments->loop);
    *instruments = (struct instruments){0};
}
