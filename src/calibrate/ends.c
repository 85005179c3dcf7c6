#include "calibrate/ends.h"

#include <math.h>

/* These projectors have several times this. Code 16 taken for a grey leaves about 450. */
#define LEAST_CONTRAST 2000
/* An input that expects 16 to 235 loses what lies beyond these. */
#define CRUSHED_UP_TO (16.0 / 255)
#define CLIPPED_FROM (235.0 / 255)
/* In deviations of a reading: a difference that is no noise. */
#define CLEARLY 6

/* The share of white's light that a signal should add to black. */
static double expected_share(const struct meter_job *meter_job, const struct curve *loaded,
                             double signal)
{
    const enum input_level level = meter_job->aim.transfer.level;
    if (!loaded) /* the steepest that is usual, so that it asks for no more than any gives */
        return pow(signal, signal < 0.5 ? 2.6 : 2);
    return pow(curve_drive(loaded, 1, level, signal) / fmax(curve_drive(loaded, 1, level, 1), 1e-3),
               STRAIGHT_GAMMA);
}

/* Whether a grey is as near to black, or to white, as no table explains. */
static bool is_lost(const struct meter_job *meter_job, const struct curve *loaded,
                    const struct measurement *grey, struct triple black, struct triple white)
{
    const struct noise noise = meter_job_noise(meter_job);
    const double signal = grey->patch.of[0], share = expected_share(meter_job, loaded, signal),
                 nits = light_nits(grey->light), top = light_nits(white);
    if (!patch_is_grey(grey->patch) || light_is_unseen(grey->light))
        return false;
    if (signal > 0 && signal <= CRUSHED_UP_TO)
        return share * top > CLEARLY * noise.floor && nits - light_nits(black) < 0.15 * share * top;
    return signal >= CLIPPED_FROM && 1 - share > fmax(0.03, CLEARLY * noise.share) &&
           top - nits < 0.25 * (1 - share) * top;
}

bool ends_check(struct meter_job *meter_job, const struct survey *survey,
                const struct curve *loaded)
{
    struct triple black, white;
    survey_light(survey, patch_grey(0), &black);
    survey_light(survey, patch_grey(1), &white);
    for (size_t i = 0; i < survey->count; i++) {
        struct measurement grey = survey->items[i];
        if (!is_lost(meter_job, loaded, &grey, black, white))
            continue;
        const bool top = grey.patch.of[0] > 0.5;
        if (!meter_job_confirm(meter_job, grey.patch, &grey))
            return false;
        if (is_lost(meter_job, loaded, &grey, black, white))
            return meter_job_object(
                meter_job, "the patches are clipped: %s is as %s. " ADVICE_IF_CLIPPED,
                patch_name(grey.patch).text, top ? "bright as white" : "dark as black");
    }
    double doubt;
    const double nits = meter_job_black_nits(meter_job, &doubt);
    return light_nits(white) >= LEAST_CONTRAST * (nits - doubt) ||
           meter_job_object(
               meter_job,
               "black is lifted: the contrast is only %.0f:1. Is there light in the room? If not, "
               "the levels are wrong. " ADVICE_IF_LIFTED,
               light_nits(white) / nits);
}

bool ends_read_and_check(struct meter_job *meter_job, const struct curve *loaded)
{
    struct survey survey = {0};
    int dark = 5; /* as a code of 8 bits: the darkest that this meter can vouch for */
    while (dark < 15 &&
           expected_share(meter_job, loaded, dark / 255.0) * light_nits(meter_job->white) <
               2 * CLEARLY * meter_job_noise(meter_job).floor)
        dark++;
    survey_add(&survey, patch_grey(0), meter_job->black.mean);
    survey_add(&survey, patch_grey(1), meter_job->white);
    bool ok = true;
    for (int i = 0; ok && i < 2; i++) {
        struct measurement grey;
        ok = meter_job_read_once(meter_job, patch_grey((i ? 249 : dark) / 255.0), &grey) ==
             METER_READ;
        survey_append(&survey, grey);
    }
    ok = ok && ends_check(meter_job, &survey, loaded);
    survey_free(&survey);
    return ok;
}
