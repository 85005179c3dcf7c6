/* A meter that is knocked gives less light, and tinted, from then on. The loop would converge on
 * that, so every white of a calibration is held against the one before: as the same, as what a
 * change should give, or by taking the change back for a moment. */
#include "calibrate/run.h"

#include <stdlib.h>

/* In writing order, which is the catalogue's. */
#define CHANGEABLE                                                                               \
    "gamma gamma-value color-temp contrast brightness gain-red gain-green gain-blue offset-red " \
    "offset-green offset-blue"
#define LIGHT_SOURCE "lamp-power laser-power aperture"

/* From one state to the other. What lies in another bank needs no write. */
static bool write_differences(struct run *run, const struct item *from, const struct item *to,
                              size_t count, size_t *written)
{
    for (size_t i = 0; i < count; i++) {
        if (from[i].state == ITEM_UNREAD || to[i].state == ITEM_UNREAD ||
            value_equal(&from[i].value, &to[i].value) ||
            !place_same_store(&from[i].place, &to[i].place))
            continue;
        if (!written &&
            place_write(run->job, &to[i].place, &to[i].value, INTENT_TENTATIVE) != PLACE_DONE)
            return false;
        if (written)
            ++*written;
    }
    if (!written)
        meter_job_follow_place(run->meter_job);
    return true;
}

static bool compare_by_going_back(struct run *run, const struct item *before,
                                  const struct item *after, size_t count,
                                  struct triple white_before)
{
    struct meter_job *meter_job = run->meter_job;
    const struct triple white_after = meter_job->white;
    /* Even if white looks the same: a knock may just have made up for the change. */
    if (meter_job->instruments->by_hand)
        return true;
    meter_job->white = white_before;
    if (!write_differences(run, after, before, count, NULL) || !meter_job_check_white(meter_job))
        return false;
    meter_job->white = white_after;
    return write_differences(run, before, after, count, NULL);
}

bool steps_change(struct run *run, enum change_of what, bool (*change)(struct run *run))
{
    struct meter_job *meter_job = run->meter_job;
    const char *names = what == CHANGE_OF_LIGHT_SOURCE ? LIGHT_SOURCE : CHANGEABLE;
    const struct triple white = meter_job->white;
    size_t count, changed = 0;
    struct item *before = meter_job_read_settings(meter_job, names, &count),
                *after = before && change(run) ? meter_job_read_settings(meter_job, names, &count)
                                               : NULL;
    if (after)
        write_differences(run, before, after, count, &changed);
    if (changed)
        meter_job->black.count = 0;
    const bool ok =
        after && (!changed || (meter_job_read_white(meter_job) &&
                               compare_by_going_back(run, before, after, count, white)));
    free(before);
    free(after);
    return ok;
}

size_t steps_weakest(const struct run *run)
{
    const struct triple nits = colors_suffice_for(run, run->meter_job->white);
    size_t weakest = 0;
    for (size_t color = 1; color < COLORS; color++)
        weakest = nits.of[color] < nits.of[weakest] ? color : weakest;
    return weakest;
}

bool steps_read_white(struct run *run, size_t unchanged)
{
    struct meter_job *meter_job = run->meter_job;
    const double before = colors_suffice_for(run, meter_job->white).of[unchanged];
    const size_t since = meter_job->white_at;
    if (!meter_job_read_white(meter_job))
        return false;
    meter_job->white_at = since;
    /* One colour's share has several times the noise of X, Y and Z. */
    return meter_job_judge_white(meter_job,
                                 colors_suffice_for(run, meter_job->white).of[unchanged] / before,
                                 5 * meter_job_noise(meter_job).share);
}
