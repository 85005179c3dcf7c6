/* Readings that are taken again: when they agree, and what they tell of the meter's noise. */
#include "calibrate/meter_job.h"

#include <math.h>

enum { TRIES = 6 };
/* Two readings may differ by this many of their deviations, and then by a little more. */
#define DEVIATIONS 5
#define SLACK_SHARE 0.02
#define SLACK_OF_WHITE 3e-4
/* As shares of white: where the floor of the noise is all of it, and where it is none. */
#define DARK 0.004
#define BRIGHT 0.05

/* As logarithms of white: what a warming lamp can do between two looks, what it can add with each
 * reading in between, and what no knock to the meter explains. */
#define STEP 0.06
#define DRIFT_IN_A_READING 3e-4
#define JUMP 0.35

bool white_is_dim(struct triple white, struct triple black)
{
    return light_nits(white) < 3 * fabs(light_nits(black)) + 0.05;
}

bool meter_job_fail_unfollowed(const struct meter_job *meter_job,
                               const struct measurement *measurement, const char *beside,
                               struct triple other)
{
    return fail(meter_job->job->error, STATUS_UNEXPECTED,
                "the readings do not follow the patches: %s read %.3f cd/m2, and %s %.3f. Is the "
                "meter uncapped and aimed at the screen, and are the patches on it?",
                patch_name(measurement->patch).text, light_nits(measurement->light), beside,
                light_nits(other));
}

struct noise meter_job_noise(const struct meter_job *meter_job)
{
    const struct scatter *bright = &meter_job->bright, *dark = &meter_job->dark;
    /* Readings are rounded, so two alike do not prove that there is no noise. */
    return bright->count > 0
               ? (struct noise){fmax(sqrt(bright->squares / bright->count), 3e-4),
                                fmax(sqrt(dark->squares / fmax(dark->count, 1)), 2e-5)}
               : (struct noise){0};
}

bool meter_job_agree(const struct meter_job *meter_job, struct triple a, struct triple b)
{
    const struct noise noise = meter_job_noise(meter_job);
    const double size = fmax(triple_length(a), triple_length(b));
    return triple_length(triple_add(a, b, -1)) <=
           DEVIATIONS * sqrt(noise_variance(noise, size)) + SLACK_SHARE * size +
               SLACK_OF_WHITE * fmax(light_nits(meter_job->white), 10);
}

void meter_job_average(struct meter_job *meter_job, struct average *average, struct triple light)
{
    const struct triple surprise = triple_add(light, average->mean, -1);
    const double others = (double)average->count++,
                 white = fmax(light_nits(meter_job->white), light_nits(light));
    average->mean = triple_add(average->mean, surprise, 1 / (others + 1));
    const bool bright = light_nits(light) > BRIGHT * white && light_nits(light) > 0.5;
    if (others < 1 || (!bright && light_nits(light) > DARK * white))
        return;
    struct scatter *scatter = bright ? &meter_job->bright : &meter_job->dark;
    for (size_t i = 0; i < 3; i++) {
        if (bright && average->mean.of[i] < BRIGHT * white)
            continue;
        scatter->squares +=
            pow(surprise.of[i] / (bright ? average->mean.of[i] : 1), 2) * others / (others + 1);
        scatter->count++;
    }
}

/* With no two alike, the meter is noisier than was thought. The furthest from the rest is left out.
 */
static struct triple mean_of_most(struct meter_job *meter_job, const struct triple lights[TRIES])
{
    struct triple sum = {{0}};
    struct average average = {0};
    size_t furthest = 0;
    for (size_t i = 0; i < TRIES; i++)
        sum = triple_add(sum, lights[i], 1);
    for (size_t i = 1; i < TRIES; i++)
        if (triple_length(triple_add(sum, lights[i], -TRIES)) >
            triple_length(triple_add(sum, lights[furthest], -TRIES)))
            furthest = i;
    for (size_t i = 0; i < TRIES; i++)
        if (i != furthest)
            meter_job_average(meter_job, &average, lights[i]);
    return average.mean;
}

bool meter_job_confirm(struct meter_job *meter_job, struct triple patch,
                       struct measurement *measurement)
{
    struct triple lights[TRIES] = {measurement->light};
    if (meter_job->instruments->by_hand)
        return true;
    for (size_t count = 1; count < TRIES; count++) {
        if (meter_job_read_once(meter_job, patch, measurement) != METER_READ)
            return false;
        lights[count] = measurement->light;
        for (size_t i = count; i--;) {
            if (!meter_job_agree(meter_job, lights[i], lights[count]))
                continue;
            struct average both = {lights[i], 1};
            meter_job_average(meter_job, &both, lights[count]);
            measurement->light = both.mean;
            measurement->repeats = 1;
            return true;
        }
    }
    measurement->light = mean_of_most(meter_job, lights);
    measurement->repeats = TRIES - 2;
    return true;
}

enum meter_result meter_job_read_expecting(struct meter_job *meter_job, struct triple patch,
                                           struct expectation expected,
                                           struct measurement *measurement)
{
    const struct measurement previous = meter_job->previous;
    const enum meter_result result = meter_job_read_once(meter_job, patch, measurement);
    if (result != METER_READ)
        return result;
    progress_step(meter_job->job->progress);
    const bool maybe_late = !patch_equal(previous.patch, measurement->patch) &&
                            meter_job_agree(meter_job, previous.light, measurement->light);
    if (!maybe_late && expected.within > 0 &&
        lab_difference(light_lab(expected.light, meter_job->white),
                       light_lab(measurement->light, meter_job->white)) < expected.within)
        return METER_READ;
    return meter_job_confirm(meter_job, patch, measurement) ? METER_READ : METER_FAILED;
}

bool meter_job_read(struct meter_job *meter_job, struct triple patch,
                    struct measurement *measurement)
{
    enum meter_result result;
    while ((result = meter_job_read_expecting(meter_job, patch, (struct expectation){0},
                                              measurement)) == METER_BACK)
        job_tell(meter_job->job,
                 "the reading before this one has been acted on, and cannot be taken again");
    return result == METER_READ;
}

static bool take_white(struct meter_job *meter_job, const struct measurement *white)
{
    meter_job->white = white->light;
    return !meter_job->black.count || !white_is_dim(white->light, meter_job->black.mean) ||
           meter_job_fail_unfollowed(meter_job, white, "black", meter_job->black.mean);
}

bool meter_job_read_white(struct meter_job *meter_job)
{
    struct measurement white;
    if (!meter_job_read(meter_job, patch_grey(1), &white))
        return false;
    meter_job->white_at = meter_job->readings;
    return take_white(meter_job, &white);
}

bool meter_job_judge_white(struct meter_job *meter_job, double ratio, double allowance)
{
    const double step = fabs(log(fmax(ratio, 1e-9))) - allowance -
                        DRIFT_IN_A_READING * (double)(meter_job->readings - meter_job->white_at);
    meter_job->white_at = meter_job->readings;
    if (step < STEP || meter_job->instruments->by_hand)
        return true;
    if (step > JUMP)
        return meter_job_fail_unfollowed(
            meter_job, &(struct measurement){patch_grey(1), meter_job->white}, "should have read",
            triple_scale(meter_job->white, 1 / fmax(ratio, 1e-9)));
    return meter_job_object(
        meter_job,
        "white stepped by %+.0f %% where it should at most drift: the meter has "
        "moved, or the light has changed",
        100 * (ratio - 1));
}

bool meter_job_check_white(struct meter_job *meter_job)
{
    const struct triple earlier = meter_job->white;
    struct measurement white;
    if (meter_job->instruments->by_hand)
        return true;
    if (meter_job_read_once(meter_job, patch_grey(1), &white) != METER_READ)
        return false;
    if (meter_job_agree(meter_job, earlier, white.light)) {
        meter_job->white = triple_scale(triple_add(earlier, white.light, 1), 0.5);
        return meter_job_judge_white(meter_job, 1, 0);
    }
    return meter_job_confirm(meter_job, patch_grey(1), &white) && take_white(meter_job, &white) &&
           meter_job_judge_white(meter_job, triple_length(white.light) / triple_length(earlier), 0);
}

double meter_job_black_nits(const struct meter_job *meter_job, double *doubt)
{
    const struct triple black = meter_job->black.mean, usual = light_of(D65, 1);
    const double floor = meter_job_noise(meter_job).floor;
    *doubt = floor / sqrt((double)GREATER(meter_job->black.count, 1));
    return floor < 0.1 * light_nits(black) ? light_nits(black)
                                           : fmax(black.of[0] + black.of[1] + black.of[2], 0) /
                                                 (usual.of[0] + usual.of[1] + usual.of[2]);
}
