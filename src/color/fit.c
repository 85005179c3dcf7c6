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
    struct response shared, responses[COLORS];
};

/* One colour or several, as a sum of X, Y and Z, and the mean of the drives that give it. */
struct blend {
    struct triple of_light, of_drives;
};

static double blended_drive(const struct blend *blend, const struct curve *loaded,
                            enum input_level level, double signal)
{
    double drive = 0;
    for (size_t color = 0; color < COLORS; color++)
        drive += blend->of_drives.of[color] * curve_drive(loaded, color, level, signal);
    return drive;
}

static void learn_response(struct response *response, const struct blend *blend,
                           const struct response *like, const struct survey *survey,
                           const struct fit *fit)
{
    const enum input_level level = survey->aim.transfer.level;
    const bool guessed = fit->noise.share <= 0;
    struct triple black, white;
    survey_light(survey, patch_grey(0), &black);
    survey_light(survey, patch_grey(1), &white);
    const struct noise noise =
        guessed ? (struct noise){0.003, 2e-5 * light_nits(white)}
                : (struct noise){NOISE_MARGIN * fit->noise.share, fit->noise.floor};
    /* A table that does not start at 0 gives light at black, which is taken off with the rest. */
    const double lowest = blended_drive(blend, fit->loaded, level, 0);
    struct noisy_sample *samples = allocate(survey->count * sizeof *samples);
    size_t count = 0;
    for (const struct measurement *grey = survey->items; grey < survey->items + survey->count;
         grey++) {
        struct noisy_sample sample = {blended_drive(blend, fit->loaded, level, grey->patch.of[0])};
        for (size_t i = 0; i < 3; i++) {
            const double weight = blend->of_light.of[i];
            sample.light += weight * (grey->light.of[i] - black.of[i]);
            sample.variance += weight * weight * noise_variance(noise, grey->light.of[i]) /
                               (double)(1 + grey->repeats);
        }
        if (patch_is_grey(grey->patch) && sample.drive > lowest && !light_is_unseen(grey->light))
            samples[count++] = sample;
    }
    smooth_into(response, samples, count, guessed, like);
    free(samples);
}

/* Splitting light into colours multiplies its noise. So the shape that the three panels share is
 * learned first, from X + Y + Z, to which each gives about as much. */
static bool learn(struct channels *channels, const struct survey *survey, const struct fit *fit)
{
    static const struct response unknown;
    bool rises = matrix_invert(&fit->primaries, &channels->to_shares);
    survey_light(survey, patch_grey(0), &channels->black);
    learn_response(&channels->shared, &(struct blend){{{1, 1, 1}}, patch_grey(1.0 / COLORS)},
                   &unknown, survey, fit);
    for (size_t color = 0; rises && color < COLORS; color++) {
        const double *row = channels->to_shares.of[color];
        learn_response(&channels->responses[color],
                       &(struct blend){{{row[0], row[1], row[2]}}, hues[color].patch},
                       &channels->shared, survey, fit);
        rises = channels->responses[color].count >= 2;
    }
    return rises;
}

/* Each colour's share of white, above black. */
static struct triple white_shares(const struct channels *channels, const struct aim *aim)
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
    return triple_add(triple_scale(per_nit, nits), black, -1);
}

/* Of each colour: its light, and the entry that would give it if a table took fractions. */
struct exact_grey {
    struct triple shares, entries;
};

/* Rounding one colour up and another down tints a dark grey, which shows more than a step in its
 * brightness. So of the eight ways to round, the one that looks nearest goes in at `index`. */
static void round_together(const struct exact_grey *grey, const struct matrix *primaries,
                           struct triple white, struct curve *curve, int index)
{
    const struct triple wanted = light_lab(matrix_apply(primaries, grey->shares), white);
    double least = INFINITY;
    for (unsigned way = 0; way < 1U << COLORS; way++) {
        struct triple shares = grey->shares;
        int entries[COLORS];
        for (size_t color = 0; color < COLORS; color++) {
            const double exact = grey->entries.of[color];
            entries[color] = GREATER((int)(way >> color & 1 ? ceil(exact) : floor(exact)),
                                     index ? curve->points[color][index - 1] : 0);
            shares.of[color] *= exact > 0 ? pow(entries[color] / exact, STRAIGHT_GAMMA) : 1;
        }
        const double error =
            lab_difference(wanted, light_lab(matrix_apply(primaries, shares), white));
        if (way && !(error < least))
            continue;
        least = error;
        for (size_t color = 0; color < COLORS; color++)
            curve->points[color][index] = entries[color];
    }
}

bool fit_curve(const struct survey *survey, const struct fit *fit, struct curve *curve)
{
    struct channels *channels = allocate(sizeof *channels);
    bool rises = learn(channels, survey, fit);
    const struct triple shares =
        rises ? white_shares(channels, &survey->aim) : (struct triple){{0}};
    const double black = fmax(light_nits(channels->black), 0),
                 span = light_nits(matrix_apply(&fit->primaries, shares));
    struct transfer transfer = survey->aim.transfer;
    transfer.black = fit->black < 0 ? black : fit->black;
    transfer.peak = fit->peak < 0 ? black + span : fmin(fit->peak, black + span);
    const struct triple white =
        triple_add(matrix_apply(&fit->primaries, shares), channels->black, 1);

    rises = rises && span > 0;

    for (int i = 0; rises && i < GAMMA_POINTS; i++) {
        /* Black stays at 0, unless another was asked for. */
        const double signal = level_signal(transfer.level, i),
                     light = signal > 0 || fit->black >= 0
                                 ? within_unit((transfer_nits(&transfer, signal) - black) / span)
                                 : 0;
        struct exact_grey grey = {triple_scale(shares, light)};
        for (size_t color = 0; color < COLORS; color++) {
            const double drive = response_drive(&channels->responses[color], grey.shares.of[color]);
            grey.entries.of[color] = GAMMA_TOP * within_unit(drive);
        }
        round_together(&grey, &fit->primaries, white, curve, i);
    }
    free(channels);
    return rises;
}
