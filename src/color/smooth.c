/* Gaussian process regression of the logarithm of light, with the sizes of its terms chosen by the
 * marginal likelihood: Rasmussen and Williams, Gaussian Processes for Machine Learning, algorithm
 * 2.1. A display is expected to be near a power law, with a slow bend, and perhaps with lifted
 * shadows or finer waves. One of its panels is expected to be near the three together. */
#include "color/smooth.h"

#include "base/base.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS_MAX = 128 }; /* the work grows with its cube; more samples are merged */

/* Light that is not this many deviations above 0 has no logarithm worth the name. */
#define CLEAR_OF_NOISE 4

struct shape {
    double bend, waves, lift; /* sizes, in the logarithm of light */
    double noise_scale;
};

struct regression {
    size_t count;
    double drive[POINTS_MAX], value[POINTS_MAX], variance[POINTS_MAX], lifted[POINTS_MAX];
    double slow[POINTS_MAX][POINTS_MAX], fine[POINTS_MAX][POINTS_MAX],
        plain[POINTS_MAX][POINTS_MAX];
    double lower[POINTS_MAX][POINTS_MAX], weights[POINTS_MAX];
};

static int by_drive(const void *a, const void *b)
{
    const double left = ((const struct noisy_sample *)a)->drive,
                 right = ((const struct noisy_sample *)b)->drive;
    return (left > right) - (left < right);
}

/* Sorts, drops what has no drive, and merges neighbours that are less than `gap` apart. */
static size_t merge(struct noisy_sample *samples, size_t count, double gap)
{
    size_t kept = 0;
    double began = -1;
    if (count)
        qsort(samples, count, sizeof *samples, by_drive);
    for (size_t i = 0; i < count; i++) {
        const struct noisy_sample next = samples[i];
        if (next.drive <= 0)
            continue;
        if (!kept || next.drive - began >= gap) {
            samples[kept++] = next;
            began = next.drive;
            continue;
        }
        struct noisy_sample *last = &samples[kept - 1];
        const double share = last->variance / (last->variance + next.variance),
                     moved = last->light * pow(next.drive / last->drive, STRAIGHT_GAMMA);
        *last = (struct noisy_sample){next.drive, moved + (next.light - moved) * share,
                                      next.variance * share};
    }
    return kept;
}

static void fill_covariances(struct regression *fit)
{
    /* As shares of full drive: a bend spans the scale, and the finest wave two steps of 5 %. */
    const double bend_length = 0.3, wave_length = 0.06, toe = 0.03;
    /* sRGB, and BT.1886 with a grey black, raise a drive with about this much added to a power. */
    const double added_drive = 0.05;
    for (size_t i = 0; i < fit->count; i++) {
        fit->lifted[i] = log(1 + added_drive / fit->drive[i]);
        for (size_t j = 0; j < fit->count; j++) {
            const double a = fit->drive[i], b = fit->drive[j];
            /* Any scale, a gamma of 2.2 give or take 0.5, and a toe where black is lifted or
             * crushed. */
            fit->plain[i][j] =
                1 + 0.25 * log(a) * log(b) + 0.05 * toe / (a + toe) * toe / (b + toe);
            fit->slow[i][j] = exp(-pow((a - b) / bend_length, 2) / 2);
            fit->fine[i][j] = exp(-fabs(a - b) / wave_length) * (1 + fabs(a - b) / wave_length);
        }
    }
}

/* Solves for the weights by Cholesky's method, and gives the logarithm of the marginal likelihood.
 */
static double solve(struct regression *fit, struct shape shape)
{
    double likelihood = 0, *weights = fit->weights;
    for (size_t i = 0; i < fit->count; i++) {
        weights[i] = fit->value[i];
        for (size_t j = 0; j <= i; j++) {
            double sum = fit->plain[i][j] + shape.bend * shape.bend * fit->slow[i][j] +
                         shape.waves * shape.waves * fit->fine[i][j] +
                         shape.lift * shape.lift * fit->lifted[i] * fit->lifted[j] +
                         (i == j ? shape.noise_scale * fit->variance[i] + 1e-12 : 0);
            for (size_t k = 0; k < j; k++)
                sum -= fit->lower[i][k] * fit->lower[j][k];
            fit->lower[i][j] = i == j ? sqrt(fmax(sum, 1e-14)) : sum / fit->lower[j][j];
            weights[i] -= i == j ? 0 : fit->lower[i][j] * weights[j];
        }
        weights[i] /= fit->lower[i][i];
        likelihood -= weights[i] * weights[i] / 2 + log(fit->lower[i][i]);
    }
    for (size_t i = fit->count; i--;) {
        for (size_t k = i + 1; k < fit->count; k++)
            weights[i] -= fit->lower[k][i] * weights[k];
        weights[i] /= fit->lower[i][i];
    }
    return likelihood;
}

/* Leaves the smoothed values in `value`. */
static void regress(struct regression *fit, bool guess_scale, bool expects_bend)
{
    static const double bends[] = {0.025, 0.12}, waves[] = {0, 0.004, 0.015, 0.06, 0.25},
                        lifts[] = {0, 2}, scales[] = {1, 1e-4, 0.01, 0.1, 10};
    /* Noise can look like waves, a lift or a deep bend, so each has to be this much more likely
     * before it is believed. */
    const double doubt = 5;
    const size_t shapes = COUNT_OF(bends) * COUNT_OF(waves) * COUNT_OF(lifts);
    struct shape best = {.bend = bends[0], .noise_scale = 1};
    double most = -INFINITY;
    for (size_t i = 0; i < shapes * (guess_scale ? COUNT_OF(scales) : 1); i++) {
        const struct shape shape = {
            bends[i % COUNT_OF(bends)], waves[i / COUNT_OF(bends) % COUNT_OF(waves)],
            lifts[i / COUNT_OF(bends) / COUNT_OF(waves) % COUNT_OF(lifts)], scales[i / shapes]};
        const double likelihood =
            solve(fit, shape) - doubt * ((shape.waves > 0) + (shape.lift > 0) +
                                         (shape.bend > bends[0] && !expects_bend));
        if (likelihood > most) {
            most = likelihood;
            best = shape;
        }
    }
    solve(fit, best);
    for (size_t i = 0; i < fit->count; i++)
        fit->value[i] -= best.noise_scale * fit->variance[i] * fit->weights[i];
}

void smooth_into(struct response *response, struct noisy_sample *samples, size_t count,
                 bool guess_scale, const struct response *like)
{
    count = merge(samples, count, count < POINTS_MAX ? 1e-4 : 1.0 / (POINTS_MAX - 2));
    const double top = count ? samples[count - 1].light : 0;
    if (!(top > 0) || count > POINTS_MAX)
        return;
    struct regression *fit = allocate(sizeof *fit);
    double expected[POINTS_MAX], likely[POINTS_MAX];
    const double like_top = response_light(like, 1);
    fit->count = count;
    for (size_t i = 0; i < count; i++) {
        fit->drive[i] = samples[i].drive;
        likely[i] = expected[i] = top * response_light(like, samples[i].drive) / like_top;
    }
    fill_covariances(fit);
    /* A sample in the noise is passed over at first, and then taken as a step from what is likely.
     */
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < count; i++) {
            const struct noisy_sample *sample = &samples[i];
            const bool clear =
                sample->light > (guess_scale ? 0 : CLEAR_OF_NOISE * sqrt(sample->variance));
            const double near = clear ? sample->light : likely[i];
            fit->value[i] =
                log(near / expected[i]) + (clear || round ? (sample->light - near) / near : 0);
            fit->variance[i] =
                clear || (round && !guess_scale) ? sample->variance / (near * near) : 1e6;
        }
        regress(fit, guess_scale, like->count < 2);
        for (size_t i = 0; i < count; i++)
            likely[i] = expected[i] * exp(fit->value[i]);
    }
    for (size_t i = 0; i < count; i++)
        response_add(response, samples[i].drive, likely[i]);
    free(fit);
}
