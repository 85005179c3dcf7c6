#include "measure/station.h"

bool station_open(struct station *station, const struct station_plan *plan, struct error *error)
{
    *station = (struct station){plan->meter_setup.loop, plan->built_in, .settle = plan->settle};
    if (plan->meter &&
        !(station->meter = station->own_meter = plan->meter->open(&plan->meter_setup, error)))
        return false;
    /* Someone who is asked for a patch's reading needs no second question to show it. */
    if (!plan->patterns || (plan->patterns->by_hand && plan->meter && plan->meter->by_hand))
        return true;
    return (station->patterns = plan->patterns->open(&plan->patterns_setup, error)) != NULL;
}

bool station_read(struct station *station, struct triple patch, struct measurement *measurement,
                  struct error *error)
{
    if (!station->showing || !patch_equal(patch, station->asked)) {
        station->asked = station->shown = patch;
        station->showing = !station->patterns ||
                           station->patterns->show(station->patterns, &station->shown, error);
        if (!station->showing)
            return false;
    }
    measurement->patch = station->shown;
    return task_sleep(station->loop, station->settle)
               ? station->meter->read(station->meter, station->shown, &measurement->light, error)
               : fail_cancelled(error);
}

void station_close(struct station *station)
{
    if (!station->loop)
        return;
    task_shield(station->loop);
    if (station->patterns)
        station->patterns->close(station->patterns);
    if (station->own_meter)
        station->own_meter->close(station->own_meter);
    task_unshield(station->loop);
    *station = (struct station){0};
}
