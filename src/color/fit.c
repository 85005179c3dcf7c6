#include "color/fit.h"

#include "base/base.h"
#include "color/smooth.h"

#include <math.h>
#include <stdlib.h>

/* Noise is judged from a few repeats. Taking it too low would write it into the table. */
#define NOISE_MARGIN 1.3

double noise_variance(struct noise noise, double value)
{
    return pow(noise.share * value, 2) + pow(noise.floor, 2);
}

bool fit_primaries(const struct survey *survey, struct matrix *primaries)
{
    struct triple black, light;
    struct matrix inverse;
    bool found = true;
    survey_light(survey, patch_grey(0), &black);
    for (size_t color = 0; color < COLORS; color++) {
        found = survey_light(survey, hues[color].patch, &light) && found;
        matrix_set_column(primaries, color, triple_add(light, black, -1));
    }
    if (found && matrix_invert(primaries, &inverse))
        return true;
    *primaries = gamut_matrix(&gamuts[0], D65);
    return false;
}

/* The display, with its light split into shares of the three primaries. */
struct channels {
    struct matrix to_shares;
    struct triple black;
    struct response responses[COLORS];
};

static struct noisy_sample sample_of(const struct channels *channels,
                                     const struct measurement *grey, size_t color,
                                     struct noise noise)
{
    struct noisy_sample sample = {
        .light = matrix_apply(&channels->to_shares, triple_add(grey->light, channels->black, -1))
                     .of[color]};
    for (size_t i = 0; i < 3; i++)
        sample.variance += pow(channels->to_shares.of[color][i], 2) *
                           noise_variance(noise, grey->light.of[i]) / (double)(1 + grey->repeats);
    return sample;
}

static bool learn(struct channels *channels, const struct survey *survey, const struct fit *fit)
{
    struct noisy_sample *samples = allocate(survey->count * sizeof *samples);
    struct triple white;
    bool rises = matrix_invert(&fit->primaries, &channels->to_shares),
         guessed = fit->noise.share <= 0;
    survey_light(survey, patch_grey(0), &channels->black);
    survey_light(survey, patch_grey(1), &white);
    const struct noise noise =
        guessed ? (struct noise){0.003, 2e-5 * light_nits(white)}
                : (struct noise){NOISE_MARGIN * fit->noise.share, fit->noise.floor};
    for (size_t color = 0; rises && color < COLORS; color++) {
        /* A table that does not start at 0 gives light at black, which is taken off with the rest.
         */
        const double lowest = curve_drive(fit->loaded, color, survey->aim.transfer.level, 0);
        size_t count = 0;
        for (const struct measurement *grey = survey->items; grey < survey->items + survey->count;
             grey++) {
            samples[count] = sample_of(channels, grey, color, noise);
            samples[count].drive =
                curve_drive(fit->loaded, color, survey->aim.transfer.level, grey->patch.of[0]);
            count += patch_is_grey(grey->patch) && samples[count].drive > lowest;
        }
        smooth_into(&channels->responses[color], samples, count, guessed);
        rises = channels->responses[color].count >= 2;
    }
    free(samples);
    return rises;
}

/* Each colour's share of white, above black. */
static struct triple white_shares(const struct channels *channels, const struct aim *aim,
                                  const struct fit *fit)
{
    struct triple most, black = matrix_apply(&channels->to_shares, channels->black);
    const struct triple per_nit = matrix_apply(&channels->to_shares, light_of(aim->white, 1));
    double nits = INFINITY;
    for (size_t color = 0; color < COLORS; color++) {
        const struct response *response = &channels->responses[color];
        most.of[color] = exp(response->light[response->count - 1]);
        if (per_nit.of[color] > 0)
            nits = fmin(nits, (most.of[color] + black.of[color]) / per_nit.of[color]);
    }
    return fit->keeps_white ? most : triple_add(triple_scale(per_nit, nits), black, -1);
}

bool fit_curve(const struct survey *survey, const struct fit *fit, struct curve *curve)
{
    struct channels *channels = allocate(sizeof *channels);
    bool rises = learn(channels, survey, fit);
    const struct triple shares =
        rises ? white_shares(channels, &survey->aim, fit) : (struct triple){{0}};
    const double black = fmax(light_nits(channels->black), 0),
                 span = light_nits(matrix_apply(&fit->primaries, shares));
    struct transfer transfer = survey->aim.transfer;
    transfer.black = fit->black < 0 ? black : fit->black;
    transfer.peak = fit->peak < 0 ? black + span : fmin(fit->peak, black + span);
    for (size_t color = 0; (rises = rises && span > 0) && color < COLORS; color++) {
        const struct response *response = &channels->responses[color];
        double full = fit->keeps_white ? response_drive(response, shares.of[color]) : 1;
        for (int i = 0, entry = 0; i < GAMMA_POINTS; i++) {
            double light = within_unit(
                (transfer_nits(&transfer, level_signal(transfer.level, i)) - black) / span);
            double drive = response_drive(response, light * shares.of[color]) / full;
            curve->points[color][i] = entry =
                GREATER(entry, (int)lround(GAMMA_TOP * within_unit(drive)));
        }
    }
    free(channels);
    return rises;
}
