/* Brightness, by the light source and the aperture. Gains would cost contrast. The source runs as
 * low as it can with the aperture open, and the aperture takes away what is still too much. */
#include "calibrate/run.h"

#include <math.h>
#include <stdlib.h>

/* As logarithms of light. */
#define NEAR_ENOUGH 0.02
#define NO_EFFECT 0.015
enum { MOVES = 5 };

/* The logarithm of how much too bright white will be, once it is balanced. */
static double excess(const struct run *run)
{
    const struct triple white = run->meter_job->white;
    const bool balanced = run->gain_state == CONTROL_PROVED || run->table_state == CONTROL_PROVED;
    return log((balanced ? triple_least(colors_suffice_for(run, white)) : light_nits(white)) /
               run->calibration->nits);
}

/* A control that takes no value is put aside. */
static bool move(struct run *run, struct controls *control, int to)
{
    if (!control->count || control->now.of[0] == to)
        return true;
    const enum place_result result = controls_move(run->job, control, (struct positions){{to}});
    control->count = result == PLACE_DONE;
    return result != PLACE_LOST && meter_job_read_white(run->meter_job);
}

/* By secants. The first move is large enough to prove the control. */
static bool search(struct run *run, struct controls *control)
{
    const int low = control->low.of[0], high = control->high.of[0];
    int best = control->now.of[0];
    double slope = 0, least = fabs(excess(run));
    for (int moves = 0; control->count && moves < MOVES && least > NEAR_ENOUGH; moves++) {
        const int from = control->now.of[0];
        const double before = excess(run),
                     steps = slope > 0 ? before / slope : copysign((high - low) / 3.0, before);
        const int to = clamp(from - (int)lround(steps), low, high);
        if (to == from)
            break;
        if (!move(run, control, to))
            return false;
        const double change = excess(run) - before;
        if (fabs(change) > NO_EFFECT && change / (to - from) > 0) {
            slope = change / (to - from);
        } else if (slope <= 0 && abs(to - from) > (high - low) / 6) {
            run_note_unused(run, control->items[0].setting->name, "the light did not follow it");
            best = control->found.of[0];
            break;
        }
        if (fabs(excess(run)) < least) {
            least = fabs(excess(run));
            best = to;
        }
    }
    return move(run, control, best);
}

/* The lowest that is bright enough; or the nearest, if no aperture can take away the rest. */
static bool choose_lamp_power(struct run *run, bool has_aperture)
{
    static const char *const rising[] = {"low", "normal", "mid", "high"};
    struct job *job = run->job;
    const struct identity *identity = &job->projector->identity;
    struct item lamp = {setting_named("lamp-power")};
    struct value value;
    struct error ignored;
    enum place_result result = setting_is_offered(lamp.setting, identity)
                                   ? place_read_one(job, &(struct place){0}, &lamp, HOW_UNNAMED)
                                   : PLACE_REFUSED;
    struct value best = lamp.value;
    double least = INFINITY;
    for (size_t i = 0; result == PLACE_DONE && i < COUNT_OF(rising); i++) {
        if (!value_parse(lamp.value.row, identity, rising[i], false, &value, &ignored))
            continue;
        if ((result = place_write(job, &lamp.place, &value, INTENT_TENTATIVE)) != PLACE_DONE)
            break;
        if (!meter_job_read_white(run->meter_job))
            return false;
        const double off = has_aperture ? fmax(-excess(run), 0) : fabs(excess(run));
        if (off < least - NO_EFFECT) {
            least = off;
            best = value;
        }
        if (excess(run) > -NEAR_ENOUGH)
            break;
    }
    if (result == PLACE_LOST || isinf(least))
        return result != PLACE_LOST;
    return place_write(job, &lamp.place, &best, INTENT_TENTATIVE) == PLACE_DONE &&
           meter_job_read_white(run->meter_job);
}

static bool adjust(struct run *run)
{
    struct controls laser = {0}, aperture = {0};
    if (controls_add(run->job, "laser-power", &laser) == PLACE_LOST ||
        controls_add(run->job, "aperture", &aperture) == PLACE_LOST)
        return false;
    return move(run, &aperture, aperture.high.of[0]) &&
           (laser.count ? search(run, &laser) : choose_lamp_power(run, aperture.count)) &&
           search(run, &aperture) && search(run, &laser);
}

bool luminance_adjust(struct run *run)
{
    return run->calibration->nits <= 0 || fabs(excess(run)) <= NEAR_ENOUGH ||
           steps_change(run, CHANGE_OF_LIGHT_SOURCE, adjust);
}
