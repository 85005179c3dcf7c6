#include "calibrate/scan.h"

#include "color/patches.h"

#include <math.h>
#include <stdlib.h>

/* As shares of white. */
#define DRIFT 0.015
#define FALL 0.03

#define DRIFT_OF_COLOR 0.002
/* How far a grey may be from the line through its neighbours, as a share of its light. */
#define MISFIT 0.035
/* In CIEDE2000: the noise that is small against the goal, and a colour that needs no second look.
 */
#define SMALL_NOISE 0.7
#define AS_EXPECTED 2.0
enum { DARK_READINGS = 12, BLACK_READINGS = 5 };

struct grey {
    double signal;
    struct measurement read;
    size_t taken_at; /* the job's count of readings */
    bool confirmed;
};

struct scan {
    struct meter_job *meter_job;
    struct grey *greys;
    size_t count;
};

static void draw_so_far(const struct scan *scan, size_t count)
{
    struct meter_job *meter_job = scan->meter_job;
    survey_free(meter_job->running);
    meter_job->running->aim = meter_job->aim;
    for (size_t i = 0; i < count; i++)
        survey_add(meter_job->running, scan->greys[i].read.patch, scan->greys[i].read.light);
    if (count < scan->count && light_nits(meter_job->white) > 0)
        survey_add(meter_job->running, patch_grey(1), meter_job->white);
    else if (count < scan->count)
        survey_free(meter_job->running); /* with no white, there is nothing to judge by */
}

static bool confirm(const struct scan *scan, struct grey *grey)
{
    grey->confirmed = true;
    return meter_job_confirm(scan->meter_job, patch_grey(grey->signal), &grey->read);
}

static bool read_more(struct meter_job *meter_job, struct grey *grey, struct average *average,
                      size_t more)
{
    for (struct measurement again; more--;) {
        if (meter_job_read_once(meter_job, patch_grey(grey->signal), &again) != METER_READ)
            return false;
        if (meter_job_agree(meter_job, average->mean, again.light))
            meter_job_average(meter_job, average, again.light);
    }
    grey->read.light = average->mean;
    grey->read.repeats = average->count - 1;
    return true;
}

/* BT.1886 bends the whole scale by black's light, so every scan adds to what is known of it. */
static bool settle_black(const struct scan *scan, struct grey *grey)
{
    struct meter_job *meter_job = scan->meter_job;
    struct average *black = &meter_job->black;
    if (black->count && meter_job_agree(meter_job, black->mean, grey->read.light)) {
        meter_job_average(meter_job, black, grey->read.light);
    } else {
        if (!confirm(scan, grey))
            return false;
        *black = (struct average){grey->read.light, 2};
    }
    /* A calibration's first survey only goes into the report. */
    const size_t wanted =
        meter_job->setup.only_measures || meter_job->greys_scanned ? BLACK_READINGS : 2;
    const bool noisy = black->count < wanted && !light_is_unseen(black->mean) &&
                       meter_job_noise(meter_job).floor / sqrt((double)black->count) >
                           0.1 * light_nits(black->mean);
    return read_more(meter_job, grey, black, noisy ? wanted - black->count : 0) &&
           (!white_is_dim(meter_job->white, black->mean) ||
            meter_job_fail_unfollowed(meter_job, &grey->read, "white", meter_job->white));
}

/* By the slope of CIELAB's a* at that light, for the floor of the noise in both X and Y. */
static bool average_if_dark(const struct scan *scan, struct grey *grey)
{
    struct meter_job *meter_job = scan->meter_job;
    const double white = light_nits(meter_job->white),
                 share = fmax(light_nits(grey->read.light) / white, 0.008856),
                 deviation = 500 * sqrt(2) / 3 * pow(share, -2.0 / 3) *
                             meter_job_noise(meter_job).floor / white;
    const size_t more = (size_t)fmin(pow(deviation / SMALL_NOISE, 2), DARK_READINGS - 1);
    if (!more)
        return true;
    return confirm(scan, grey) &&
           read_more(meter_job, grey, &(struct average){grey->read.light, 2}, more - 1);
}

static bool read_each(const struct scan *scan)
{
    struct meter_job *meter_job = scan->meter_job;
    for (size_t i = 0; i < scan->count;) {
        struct grey *grey = &scan->greys[i];
        const enum meter_result result =
            meter_job_read_once(meter_job, patch_grey(grey->signal), &grey->read);
        if (result == METER_BACK) {
            i -= i > 0;
            continue;
        }
        grey->taken_at = meter_job->readings;
        if (result == METER_FAILED ||
            !(meter_job->instruments->by_hand ||
              (i ? average_if_dark(scan, grey) : settle_black(scan, grey))))
            return false;
        progress_step(meter_job->job->progress);
        draw_so_far(scan, ++i);
    }
    return true;
}

static bool check_white(const struct scan *scan)
{
    struct meter_job *meter_job = scan->meter_job;
    struct grey *white = &scan->greys[scan->count - 1];
    const struct triple black = scan->greys[0].read.light;
    if (!meter_job_agree(meter_job, white->read.light, meter_job->white) && !confirm(scan, white))
        return false;
    if (white_is_dim(white->read.light, black))
        return meter_job_fail_unfollowed(meter_job, &white->read, "black", black);
    const struct triple earlier = meter_job->white;
    meter_job->white = white->read.light;
    const bool steady =
        meter_job->instruments->by_hand ||
        meter_job_judge_white(meter_job, triple_length(white->read.light) / triple_length(earlier),
                              0);
    meter_job->white = earlier;
    return steady;
}

/* How far a grey is from what two others predict, in units of what is allowed. `shape` is the curve
 * that the scale is taken to follow. */
static double misfit_by(const struct scan *scan, size_t index, const struct transfer *shape)
{
    const struct grey *greys = scan->greys,
                      *three[] = {&greys[index], &greys[index > 1 ? index - 1 : index + 2],
                                  &greys[index + 1]};
    const struct noise noise = meter_job_noise(scan->meter_job);
    double wanted[3], worst = 0;
    for (size_t i = 0; i < 3; i++)
        wanted[i] = log(
            fmax(transfer_nits(shape, three[i]->read.patch.of[0]) - transfer_nits(shape, 0), 1e-9));
    const double along = fabs(wanted[2] - wanted[1]) > 1e-9
                             ? (wanted[0] - wanted[1]) / (wanted[2] - wanted[1])
                             : 0.5;
    for (size_t axis = 0; axis < 3; axis++) {
        double above[3];
        for (size_t i = 0; i < 3; i++)
            above[i] = fmax(three[i]->read.light.of[axis] - greys[0].read.light.of[axis], 1e-6);
        const double predicted = above[1] * pow(above[2] / above[1], along);
        worst = fmax(worst, fabs(above[0] - predicted) /
                                (MISFIT * predicted + 5 * sqrt(noise_variance(noise, predicted)) +
                                 2e-4 * greys[scan->count - 1].read.light.of[axis]));
    }
    return worst;
}

/* The worst first, since one wrong reading makes its neighbours look wrong too. */
static bool retake_misfits(const struct scan *scan)
{
    struct meter_job *meter_job = scan->meter_job;
    const struct transfer power = {EOTF_POWER, STRAIGHT_GAMMA, .peak = 1},
                          aimed =
                              yardstick_of(&meter_job->aim, light_nits(scan->greys[0].read.light),
                                           light_nits(scan->greys[scan->count - 1].read.light))
                                  .transfer;
    while (!meter_job->instruments->by_hand) {
        struct grey *worst = NULL;
        double most = 1;
        for (size_t i = 1; i + 1 < scan->count; i++) {
            const double misfit =
                scan->greys[i].confirmed || light_is_unseen(scan->greys[i].read.light) ? 0
                : scan->count < 4                                                      ? 2
                                  : fmin(misfit_by(scan, i, &power), misfit_by(scan, i, &aimed));
            if (misfit > most) {
                most = misfit;
                worst = &scan->greys[i];
            }
        }
        if (!worst)
            break;
        if (!confirm(scan, worst))
            return false;
    }
    return true;
}

static bool check_rising(const struct scan *scan)
{
    const struct grey *white = &scan->greys[scan->count - 1];
    for (const struct grey *grey = scan->greys + 1; grey <= white; grey++) {
        if (light_nits(grey[-1].read.light) - light_nits(grey->read.light) <=
            FALL * light_nits(white->read.light))
            continue;
        if (!scan->meter_job->instruments->by_hand)
            return meter_job_fail_unfollowed(scan->meter_job, &grey->read,
                                             patch_name(grey[-1].read.patch).text,
                                             grey[-1].read.light);
        job_warn(scan->meter_job->job, "%s reads darker than the grey before it",
                 patch_name(grey->read.patch).text);
    }
    return true;
}

/* Brings every grey to the moment of the last white. What the noise can explain is not drift. */
static void take_out_drift(const struct scan *scan)
{
    struct meter_job *meter_job = scan->meter_job;
    const struct grey *white = &scan->greys[scan->count - 1];
    struct chromaticity from, to;
    const double change = triple_length(white->read.light) / triple_length(meter_job->white) - 1,
                 noise = meter_job_noise(meter_job).share,
                 drift = change * change * change / (change * change + noise * noise + 1e-12),
                 shift = light_chromaticity(meter_job->white, &from) &&
                                 light_chromaticity(white->read.light, &to)
                             ? chromaticity_distance(from, to)
                             : 0;
    if (fabs(change) > DRIFT + 3 * noise || shift > DRIFT_OF_COLOR + 2 * noise)
        job_warn(meter_job->job,
                 "white drifted by %+.1f %% in light and %.4f in xy over one grey scale; let the "
                 "projector warm up for longer",
                 change * 100, shift);
    for (struct grey *grey = scan->greys + 1; grey < white; grey++)
        grey->read.light = triple_scale(
            grey->read.light, 1 + drift * (double)(white->taken_at - grey->taken_at) /
                                      (double)(white->taken_at - scan->greys->taken_at + 1));
}

bool scan_greys(struct meter_job *meter_job, const double *signals, size_t count,
                struct survey *survey)
{
    const struct scan scan = {meter_job, allocate(count * sizeof *scan.greys), count};
    for (size_t i = 0; i < count; i++)
        scan.greys[i].signal = signals[i];
    const bool ok =
        read_each(&scan) && check_white(&scan) && retake_misfits(&scan) && check_rising(&scan);
    if (ok && !meter_job->instruments->by_hand)
        take_out_drift(&scan);
    for (size_t i = 0; ok && i < count; i++)
        survey_append(survey, scan.greys[i].read);
    if (ok)
        meter_job->white = scan.greys[count - 1].read.light;
    meter_job->greys_scanned++;
    free(scan.greys);
    return ok;
}

/* The greys come first. A file's patches are all read, since it may repeat some on purpose, and
 * may be long. */
static struct survey list_patches(const struct meter_job *meter_job)
{
    const struct aim *aim = &meter_job->aim;
    struct survey list = {0};
    struct triple light = {{0}};
    for (size_t i = 0; i < meter_job->points; i++)
        survey_add(&list, patch_grey((double)i / (double)(meter_job->points - 1)), light);
    for (size_t i = 0; aim->gamut && i < HUES; i++)
        survey_add(&list, patch_of_hue(aim, &hues[i], 1), light);
    /* The corners of a wide gamut may be out of reach, and then prove nothing. */
    for (size_t i = 0; aim->gamut && aim->gamut != &gamuts[GAMUT_BT709] &&
                       !meter_job->setup.only_measures && i < HUES;
         i++)
        survey_add(&list, patch_of_hue(aim, &hues[i], 0.5), light);
    const size_t own = list.count;
    for (size_t i = 0; i < meter_job->patches->count; i++)
        if (!survey_light(&(struct survey){.items = list.items, .count = own},
                          meter_job->patches->items[i].patch, &light))
            survey_add(&list, meter_job->patches->items[i].patch, light);
    return list;
}

size_t scan_length(const struct meter_job *meter_job)
{
    struct survey list = list_patches(meter_job);
    const size_t length = list.count;
    survey_free(&list);
    return length;
}

static bool read_colors(struct meter_job *meter_job, const struct survey *list,
                        struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    while (survey->count < list->count) {
        const struct triple patch = list->items[survey->count].patch;
        struct measurement read;
        const enum meter_result result = meter_job_read_expecting(
            meter_job, patch, (struct expectation){yardstick_light(&yardstick, patch), AS_EXPECTED},
            &read);
        if (result == METER_FAILED)
            return false;
        if (result == METER_READ)
            survey_add(survey, read.patch, read.light);
        else if (survey->count > meter_job->points)
            survey->count--;
    }
    /* A meter that was covered, or a source that stopped, must not pass for bad colours. */
    return list->count == meter_job->points || meter_job_check_white(meter_job);
}

bool scan_all(struct meter_job *meter_job, struct survey *survey)
{
    struct survey list = list_patches(meter_job);
    double *signals = allocate(meter_job->points * sizeof *signals);
    for (size_t i = 0; i < LESSER(meter_job->points, list.count); i++)
        signals[i] = list.items[i].patch.of[0];
    *survey = meter_job_survey(meter_job);
    const bool ok = scan_greys(meter_job, signals, meter_job->points, survey) &&
                    read_colors(meter_job, &list, survey);
    survey_name_chart(survey);
    free(signals);
    meter_job_black_nits(meter_job, &survey->black_doubt);
    survey_free(&list);
    return ok;
}
