#include "measure/instruments.h"

bool instruments_open(struct instruments *instruments, const struct instruments_plan *plan,
                      struct error *error)
{
    *instruments =
        (struct instruments){plan->meter_setup.loop, plan->built_in, .settle = plan->settle};
    if (plan->meter && !(instruments->meter = instruments->own_meter =
                             plan->meter->open(&plan->meter_setup, error)))
        return false;
    /* Someone who is asked for a patch's reading needs no second question to show it. */
    if (!plan->patterns || (plan->patterns->by_hand && plan->meter && plan->meter->by_hand))
        return true;
    return (instruments->patterns = plan->patterns->open(&plan->patterns_setup, error)) != NULL;
}

bool instruments_read(struct instruments *instruments, struct triple patch,
                      struct measurement *measurement, struct error *error)
{
    if (!instruments->showing || !patch_equal(patch, instruments->asked)) {
        instruments->asked = instruments->shown = patch;
        instruments->showing =
            !instruments->patterns ||
            instruments->patterns->show(instruments->patterns, &instruments->shown, error);
        if (!instruments->showing)
            return false;
    }
    measurement->patch = instruments->shown;
    return task_sleep(instruments->loop, instruments->settle)
               ? instruments->meter->read(instruments->meter, instruments->shown,
                                          &measurement->light, error)
               : fail_cancelled(error);
}

void instruments_close(struct instruments *instruments)
{
    if (!instruments->loop)
        return;
    task_shield(instruments->loop);
    if (instruments->patterns)
        instruments->patterns->close(instruments->patterns);
    if (instruments->own_meter)
        instruments->own_meter->close(instruments->own_meter);
    task_unshield(instruments->loop);
    *instruments = (struct instruments){0};
}
